def test_of_many_tags_the_table_shows_the_leading_ones_unless_verbose(run, workspace, tmp_path):
    suite = tmp_path / "many.suite"
    items = (f"[i{number}] அவன் வந்தான்.\n    tags: broad, fine{number}\n" for number in range(41))
    suite.write_text("format 1\n" + "".join(items))
    brief, verbose = (run("test", "-w", workspace.root, suite, *flags).stdout for flags in ([], ["-v"]))
    assert "\nbroad " in brief
    assert "\nfine7 " not in brief
    assert "\nfine7 " in verbose
