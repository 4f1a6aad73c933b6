"""The shortest walk over every required street, where streets may be one-way or optional.

A *street* is an edge of the user's graph, or a pair of opposite arcs that stand for one two-way
street. A *pass* is one traversal of a street. One pass of each required street is unavoidable, and
all other passes are *extra*. Until it is put in order, a walk is just its number of passes by dart.

`postman` runs the steps: `town` reads the streets, `reach` checks that one walk can cover them,
`job` reduces them, `solve` finds the passes of a short walk, and `order` puts those in order.
"""
