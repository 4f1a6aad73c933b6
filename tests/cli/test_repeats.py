from eulerzdd.cli import main


def test_eulerize_names_the_heaviest_repeats_and_counts_the_rest(tmp_path, capsys):
    star = tmp_path / "star.csv"
    star.write_text("from,to,weight\n" + "".join(f"hub,n{i},{i}\n" for i in range(1, 61)))
    assert main(["find", str(star), "--circuits", "--eulerize"]) == 0
    assert capsys.readouterr().err.replace("eulerzdd: ", "").splitlines() == [
        "--eulerize repeated 60 edges, adding 1830 to weight",
        *(f"  hub -- n{i}" for i in range(60, 55, -1)),
        "  and 55 more",
    ]


def test_eulerize_names_an_edge_once_however_often_it_is_repeated(tmp_path, capsys):
    arcs = tmp_path / "arcs.csv"
    arcs.write_text("from,to\n" + "a,b\n" * 4 + "b,a\n")
    assert main(["find", str(arcs), "--directed", "--circuits", "--eulerize"]) == 0
    assert capsys.readouterr().err.endswith("repeated 3 edges\neulerzdd:   b -> a, 3 times\n")
