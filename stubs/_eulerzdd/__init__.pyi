from . import cells as cells
from . import check as check
from . import dense as dense
from . import diagram as diagram
from . import frontier as frontier
from . import numbering as numbering
from . import structure as structure
from . import tour as tour

def exit_with_parent(parent: int) -> None: ...
