"""The one place that chooses an exact engine.

engines.py lists the engines, and plan.py ranks their offers and falls back from one to the next.
"""
