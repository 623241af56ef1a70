from pron_tools.corpora.layouts import read_corpus


def test_a_table_too_large_to_read_at_once(tmp_path):
    (tmp_path / "clips").mkdir()
    with (tmp_path / "validated.tsv").open("w", encoding="utf-8") as file:
        file.write("client_id\tpath\tsentence\taccents\r\n")
        file.writelines(f"a\t{n}.mp3\tCafé {n}\t{'x' * (1 << 20)}\r\n" for n in range(65))
    *_, last = corpus = read_corpus(tmp_path)
    assert len(corpus) == 65
    assert (last.id, last.audio, last.text) == ("64", tmp_path / "clips/64.mp3", "Café 64")
