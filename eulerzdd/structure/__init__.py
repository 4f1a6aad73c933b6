"""What the shape of a graph tells: its trails' ends, chains, cuts and sweep orders."""
