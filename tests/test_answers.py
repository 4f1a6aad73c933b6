from eulerzdd import Estimate, cheapest_trail, rules


def test_a_route_shows_its_bound_in_a_notebook_and_escapes_its_nodes():
    html = cheapest_trail([("<b>", "c")], rules.u_turn)._repr_html_()
    assert "bound" in html
    assert "&lt;b&gt;" in html


def test_an_estimate_shows_an_interval_only_if_it_has_one():
    assert "150 to 31,000" in Estimate(2000, 150, 31000)._repr_html_()
    assert "interval" not in Estimate.exactly(7)._repr_html_()
