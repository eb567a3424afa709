from merge_gui.cli.main import main
from merge_gui.locations import RESOURCES


def test_the_examples_are_copied_and_an_edited_one_is_kept(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    edited = tmp_path / "resources" / "examples" / "03-ravine.json"
    edited.parent.mkdir(parents=True)
    edited.write_text("mine")
    assert main(["examples"]) == 0
    assert "were there already" in capsys.readouterr().out
    assert edited.read_text() == "mine"
    for name in ("areas/2-trombones.json", "recordings/invented-morning.csv.gz"):
        assert (tmp_path / "resources" / name).read_bytes() == (RESOURCES / name).read_bytes()


def test_a_file_in_the_place_of_the_folder_is_named(tmp_path, capsys):
    (tmp_path / "taken").write_text("mine")
    assert main(["examples", str(tmp_path / "taken")]) == 2
    assert "the folder cannot be made" in capsys.readouterr().err
