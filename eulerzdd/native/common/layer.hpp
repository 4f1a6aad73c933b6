// A layer of a sweep's states: records of a key and a payload, split by hash into buckets that fit
// the cache. Equal keys are merged only when their bucket is read, just before it is expanded, so
// a record is written to main memory once and read once.
//
// Until then, a layer holds about three records for each distinct state. A sweep that is short of
// memory can merge a bucket early and store it packed (packed.hpp). Records that are not packed are
// called loose.
#pragma once

#include <cstring>

#include "common/key.hpp"
#include "common/memory.hpp"
#include "common/packed.hpp"

namespace eulerzdd {

constexpr size_t BUCKET_RECORDS = 16384, MAX_BUCKETS = 2048, CHUNK_BYTES = 16384;

class Layer {
public:
    // Appends one thread's records. It has its own chunks in every bucket, so it seldom locks.
    class alignas(64) Writer {
    public:
        // Returns room for one record whose key has this hash.
        uint64_t* append(uint64_t hash) { return append_to((hash >> 32) * buckets_ >> 32); }

    private:
        friend Layer;
        struct Cursor {
            uint64_t *at = nullptr, *end = nullptr;
        };

        Writer(ChunkPool& pool, size_t buckets, size_t stride)
            : pool_(&pool),
              buckets_(buckets),
              stride_(stride),
              cursors_(buckets),
              chunks_(buckets) {}

        uint64_t* append_to(size_t bucket) {
            Cursor& cursor = cursors_[bucket];
            if (__builtin_expect(cursor.at == cursor.end, 0)) add_chunk(bucket);
            // Writes go to too many buckets at once for the hardware prefetcher to follow.
            __builtin_prefetch(cursor.at + 24, 1);
            return std::exchange(cursor.at, cursor.at + stride_);
        }

        size_t chunk_words() const { return pool_->words / stride_ * stride_; }

        __attribute__((noinline)) void add_chunk(size_t bucket) {
            uint64_t* chunk = chunks_[bucket].emplace_back(pool_->take());
            cursors_[bucket] = {chunk, chunk + chunk_words()};
        }

        ChunkPool* pool_;
        size_t buckets_, stride_;
        std::vector<Cursor> cursors_;
        std::vector<std::vector<uint64_t*>> chunks_;
    };

    Layer() = default;
    Layer(ChunkPool& pool, size_t stride, size_t expected_records, size_t threads)
        : stride_(stride),
          buckets_(std::clamp<size_t>(expected_records / BUCKET_RECORDS, 1, MAX_BUCKETS)),
          writers_(threads, Writer(pool, buckets_, stride)),
          packed_(buckets_) {}

    size_t stride() const { return stride_; }
    size_t buckets() const { return buckets_; }
    Writer& writer(size_t thread) { return writers_[thread]; }

    size_t records(size_t bucket) const {
        size_t words = 0;
        for (const Writer& writer : writers_) {
            const Writer::Cursor& cursor = writer.cursors_[bucket];
            words +=
                writer.chunks_[bucket].size() * writer.chunk_words() - (cursor.end - cursor.at);
        }
        return words / stride_ + packed_records(bucket);
    }

    size_t packed_records(size_t bucket) const { return packed_[bucket].size(); }

    size_t records() const {
        size_t total = 0;
        for (size_t bucket = 0; bucket < buckets_; bucket++) total += records(bucket);
        return total;
    }

    // Calls visit(record) for each loose record of a bucket.
    template <class Visit>
    void for_each(size_t bucket, Visit&& visit) const {
        const size_t stride = stride_;
        for (const Writer& writer : writers_)
            for (const uint64_t* chunk : writer.chunks_[bucket]) {
                const bool last = chunk == writer.chunks_[bucket].back();
                const uint64_t* end =
                    last ? writer.cursors_[bucket].at : chunk + writer.chunk_words();
                for (const uint64_t* record = chunk; record != end; record += stride) visit(record);
            }
    }

    // Drops the loose records of a bucket.
    void release(size_t bucket) {
        for (Writer& writer : writers_) {
            writer.pool_->give_back(writer.chunks_[bucket]);
            writer.chunks_[bucket].clear();
            writer.cursors_[bucket] = {};
        }
    }

    // Replaces the records of a bucket, which must all be loose, by `size` packed ones.
    void pack(size_t bucket, const uint64_t* records, size_t size) {
        release(bucket);
        packed_[bucket].pack(*writers_[0].pool_, records, size, stride_);
    }

    // Makes all records of a bucket loose. Threads may unpack different buckets at the same time.
    __attribute__((noinline)) void unpack(size_t bucket) {
        if (!packed_records(bucket)) return;
        Writer& writer = writers_[0];
        packed_[bucket].unpack(*writer.pool_, stride_, [&] { return writer.append_to(bucket); });
    }

private:
    size_t stride_ = 1, buckets_ = 0;
    std::vector<Writer> writers_;
    std::vector<PackedRecords> packed_;
};

// Merges the records of one bucket by key, with a hash table. The result is the array `entries()`:
// for each distinct state, its key and then a payload that starts as zero.
class alignas(64) Merger {
public:
    explicit Merger(Budget& budget) : entries_(budget), slots_(budget) {}

    // Calls absorb(state number, the state's payload, the record's payload) for each loose record,
    // and returns the number of states. WORDS and PAYLOAD repeat `key_words` and `payload` as
    // compile-time constants, or are 0 if those are known only at run time.
    template <int WORDS, size_t PAYLOAD, class Absorb>
    size_t merge(const Layer& layer, size_t bucket, size_t key_words, size_t payload,
                 Absorb&& absorb) {
        const size_t records = layer.records(bucket), words = WORDS ? WORDS : key_words,
                     stride = words + (PAYLOAD ? PAYLOAD : payload);
        size_t mask = 15;
        while (mask < 2 * records) mask = 2 * mask + 1;
        uint32_t* const slots = slots_.reserve(mask + 1);
        std::memset(slots, 0xff, (mask + 1) * sizeof *slots);
        uint64_t* const entries = entries_.reserve((records + 1) * stride);
        uint32_t size = 0;
        layer.for_each(bucket, [&](const uint64_t* record) {
            // Write the key after the last state, as if it were new. An empty slot holds
            // UINT32_MAX, which the min() below turns into that position, so the probe always ends
            // on a match. This avoids an unpredictable branch on whether the key is new.
            const auto key = Key<WORDS>::at(record, words);
            key.store(entries + size * stride);
            std::fill_n(entries + size * stride + words, stride - words, 0);
            size_t slot = key.hash() & mask;
            uint32_t found;
            while (Key<WORDS>::at(entries + (found = std::min(slots[slot], size)) * stride,
                                  words) != key)
                slot = (slot + 1) & mask;
            slots[slot] = found;
            size += found == size;
            absorb(found, entries + found * stride + words, record + words);
        });
        return size;
    }

    const uint64_t* entries() const { return entries_.data(); }

private:
    Buffer<uint64_t> entries_;
    Buffer<uint32_t> slots_;
};

// Turns `value` into a compile-time constant: calls run(std::integral_constant) with the template
// argument that equals `value`, or with the last one if none does.
template <size_t FIRST, size_t... REST, class Run>
void with_constant(size_t value, Run&& run) {
    if constexpr (sizeof...(REST) > 0)
        if (value != FIRST) return with_constant<REST...>(value, run);
    run(std::integral_constant<size_t, FIRST>());
}

// The base class of the sweeps. It holds the current layer, the memory, and a merger for each
// thread.
class Layers {
public:
    Budget& budget() { return budget_; }
    size_t step() const { return step_; }
    size_t records() const { return layer_.records(); }
    size_t states_seen() const { return states_seen_; }

protected:
    // Chunks below the default size are slower, but waste less memory while they are partly filled.
    Layers(size_t key_words, size_t max_payload, size_t max_memory, size_t threads,
           size_t chunk_bytes = CHUNK_BYTES)
        : key_words_(key_words),
          threads_(threads),
          budget_(max_memory),
          pool_(budget_, std::max(chunk_bytes / 8, 4 * (key_words + max_payload))) {
        for (size_t thread = 0; thread < threads; thread++) mergers_.emplace_back(budget_);
    }

    // The number of threads for the current layer. A thread is worth starting only for two buckets.
    size_t threads_now() const { return std::clamp<size_t>(layer_.buckets() / 2, 1, threads_); }

    Layer next_layer(size_t payload) {
        return Layer(pool_, key_words_ + payload, records() * 3 / 2, threads_now());
    }

    // Merges a bucket whose payloads are counts into the thread's merger, and returns the number of
    // states. Each state gets the sum of its records' counts, in `limbs` limbs.
    template <int WORDS, size_t LIMBS>
    size_t add_up(size_t thread, size_t bucket, size_t limbs) {
        return add_up<WORDS, LIMBS>(layer_, thread, bucket, limbs);
    }

    template <int WORDS, size_t LIMBS>
    size_t add_up(Layer& layer, size_t thread, size_t bucket, size_t limbs) {
        const size_t given = layer.stride() - key_words_;
        layer.unpack(bucket);
        return mergers_[thread].merge<WORDS, LIMBS>(
            layer, bucket, key_words_, limbs, [=](uint32_t, uint64_t* sum, const uint64_t* count) {
                Wide carry = 0;
                for (size_t i = 0; i < (LIMBS ? LIMBS : limbs); i++, carry >>= 64)
                    sum[i] = uint64_t(carry += Wide(sum[i]) + (!i || i < given ? count[i] : 0));
            });
    }

    const size_t key_words_, threads_;
    Budget budget_;
    ChunkPool pool_;
    std::vector<Merger> mergers_;
    Layer layer_;
    size_t step_ = 0;
    std::atomic<size_t> states_seen_{0};
};

}  // namespace eulerzdd
