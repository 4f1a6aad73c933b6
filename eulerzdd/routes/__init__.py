"""Single trails without a diagram: backtracking and the postman's repeats."""
