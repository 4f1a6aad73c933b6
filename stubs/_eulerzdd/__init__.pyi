from . import tour as tour
