"""Rules and costs as the engines see them, and the geometry behind the ready-made ones."""

from eulerzdd.turns.tally import TurnCounts  # released pickles look for it here

__all__ = ["TurnCounts"]
