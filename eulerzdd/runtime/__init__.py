"""Where work runs: the machine, worker processes, clusters, journals and progress."""
