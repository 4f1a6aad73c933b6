"""The shortest walk over every required street, where streets may be one-way or optional.

A *street* is an edge of the user's graph, or a pair of opposite arcs that stand for one two-way
street. A *pass* is one step along a street. One pass of each required street is unavoidable, and
all other passes are *extra*. The solvers describe a walk only by how often it takes each dart; the
passes are put in order at the end.

`postman` calls the other modules in turn: `town` reads the streets, `reach` checks that one walk
can cover them, `job` reduces them to a smaller problem, `solve` finds the passes of a short walk,
and `order` puts those in order.
"""
