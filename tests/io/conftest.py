import os
import random

import pytest

SCRAPS = [bytes([byte]) for byte in b"\"\n\r\t ,;|#%{}[]()<>-019ape~:'\\\0\xff\xe3"]
SCRAPS += [b"", b"", b"9" * 30, b"null", b"u,v\n", b" -> ", b'""']


@pytest.fixture
def fuzz_factor():
    return int(os.environ.get("FUZZ_FACTOR", 1))


@pytest.fixture
def mutations(fuzz_factor):
    """Makes seeded, slightly damaged copies of some bytes."""

    def mutate(sample, count):
        rng = random.Random(sample)
        for _ in range(count * fuzz_factor):
            data = bytearray(sample)
            for _ in range(rng.randint(1, 4)):
                at = rng.randrange(len(data) + 1)
                data[at : at + rng.choice([0, 0, 1, 1, 3, 20])] = rng.choice(SCRAPS)
            yield bytes(data)

    return mutate
