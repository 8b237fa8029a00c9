import bz2
import gzip
import io
import json
import re
import subprocess
import sys
import zipfile

import networkx as nx
import pytest

from tests.formats.railml.random_yards import random_yard
from tests.formats.railml.support import finding
from tests.formats.railml.v2 import files as two
from tests.formats.railml.v3 import files as three
from yardedit.formats import from_bytes, limits, load, open_file, save, to_bytes
from yardedit.model import Cancelled, FileError

TEXTS = {
    "railML 2": two.document(two.track("a", 100, attributes='name="Süd &lt;b&gt;&amp;"')),
    "railML 3": three.document([three.element("a", 100, inside='<name name="Süd &lt;b&gt;&amp;"/>')]),
}
RAILML = TEXTS["railML 2"].encode()
MAP = b"""<osm><node id="1" lon="7" lat="50"/><node id="2" lon="7.001" lat="50"/>
<way id="3"><nd ref="1"/><nd ref="2"/><tag k="railway" v="rail"/></way></osm>"""


def opened(tmp_path, data, **options):
    (tmp_path / "some file").write_bytes(data)
    return open_file(tmp_path / "some file", **options)


def zipped(*names):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, RAILML)
    return packed.getvalue()


def prefixed(text):
    return re.sub(r"<(/?)(\w)", r"<\1r:\2", text).replace("xmlns=", "xmlns:r=")


SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
    "UTF-16, declared as UTF-8": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian, unmarked": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "UTF-8, declared as UTF-16": lambda text: text.replace("UTF-8", "utf-16").encode(),
    "UTF-8, declared as Latin-1": lambda text: text.replace("UTF-8", "ISO-8859-1").encode(),
    "Latin-1": lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    "Latin-1, declared as UTF-8": lambda text: text.encode("latin-1"),
    "Mac Roman": lambda text: text.replace("UTF-8", "macintosh").encode("mac-roman"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "blanks first": lambda text: f"\ufeff\n\n  {text}".encode(),
    "no declaration": lambda text: text.partition("?>")[2].encode(),
    "a comment first": lambda text: text.replace("?>", "?><!-- <osm> <!ENTITY --><?style x?>").encode(),
    "a document type": lambda text: text.replace("?>", '?><!DOCTYPE railml SYSTEM "absent.dtd">').encode(),
    "prefixes": lambda text: prefixed(text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("generation", TEXTS)
def test_a_file_reads_the_same_however_it_was_saved(generation, saving, tmp_path):
    yard = opened(tmp_path, SAVINGS[saving](TEXTS[generation])).yard
    assert yard == from_bytes(TEXTS[generation].encode()).yard
    assert yard.tracks["a"].name == "Süd <b>&"


def test_a_guessed_encoding_is_reported(tmp_path):
    assert finding(opened(tmp_path, TEXTS["railML 3"].encode("latin-1")).report, "guessed", "Windows-1252")


def test_a_zip_archive_of_one_file(tmp_path):
    assert opened(tmp_path, zipped("yard.railml", "readme.txt")).yard == from_bytes(RAILML).yard


def test_a_packed_native_file_is_not_saved_over(tmp_path):
    assert not opened(tmp_path, gzip.compress(to_bytes(random_yard(0)))).native


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \r\n", "the file is empty"),
        (RAILML[:220], "line 5: the file is cut off"),
        (RAILML[:20], "line 1: the file is cut off"),
        (RAILML[:48], "line 2: the file is cut off"),
        (
            b"\n\n" + RAILML.replace(b"</trackBegin>", b"</oops>"),
            "line 7: the XML is broken: <trackBegin> of line 7 is closed by </oops>",
        ),
        (RAILML.replace(b"&amp;", b"&nbsp;"), "line 4: the XML is broken: &nbsp; means nothing"),
        (RAILML.replace(b"UTF-8", b"klingon").replace(b"\xc3", b""), "line 1: the encoding klingon is not known"),
        (b"track,length\na,100\n", "neither railML nor OpenStreetMap data; it is not XML"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "neither railML nor OpenStreetMap"),
        (b"<!DOCTYPE html><html><p>Hello<br></html>", "it is XML that begins with <html>"),
        (b"<railML version='3.1'><timetable/></railML>", "has no infrastructure, only timetable"),
        (b"<railml>\n<infrastructure/></railml>", "line 2: the infrastructure has no tracks"),
        (b"<railml version='1.1'><infrastructure/></railml>", "railML 1.1, and only 2.0 to 3.3"),
        (gzip.compress(RAILML)[:-20], "the packed file is cut off"),
        (b"BZh9 and then nonsense", "the packed file is damaged"),
        (zipped("a.xml", "b.xml"), "does not hold exactly one"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_one_line_that_names_the_file_and_the_cause(data, cause, tmp_path):
    with pytest.raises(FileError, match=rf"\A.*some file: .*{cause}.*\Z"):
        opened(tmp_path, data)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(FileError, match=r"absent.railml: no such file"):
        load(str(tmp_path / "absent.railml"))
    with pytest.raises(FileError, match="a folder"):
        load(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("declared", ['"expanded"', 'SYSTEM "other.txt"'])
def test_entities_are_never_expanded(declared, encoding, tmp_path):
    text = TEXTS["railML 2"].replace("?>", f"?>\n<!DOCTYPE railml [<!ENTITY e {declared}>]>").replace("Süd", "&e;")
    with pytest.raises(FileError, match="line 2: the file declares XML entities"):
        opened(tmp_path, text.encode(encoding))


@pytest.mark.parametrize(
    ("limit", "data", "cause"),
    [
        ("MAX_FILE_BYTES", RAILML, "larger than the limit"),
        ("MAX_UNPACKED_BYTES", gzip.compress(RAILML), "unpacks to more than the limit"),
        ("MAX_UNPACKED_BYTES", bz2.compress(RAILML), "unpacks to more than the limit"),
        ("MAX_UNPACKED_BYTES", zipped("a.xml"), "unpacks to more than the limit"),
        ("MAX_ELEMENTS", RAILML, "more than the limit of 5 elements"),
        ("MAX_ELEMENTS", MAP, "more than the limit of 5 elements"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(limit, data, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(FileError, match=cause):
        opened(tmp_path, data)


def test_a_yard_too_large_to_open_again_is_not_saved(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100)
    with pytest.raises(FileError, match=r"cannot write .* larger than the limit"):
        save(random_yard(0), tmp_path / "yard.railml")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "data", [RAILML, TEXTS["railML 3"].encode(), to_bytes(random_yard(0))], ids=["2", "3", "native"]
)
def test_progress_only_grows_and_can_cancel_at_any_step(data, tmp_path):
    told = []
    opened(tmp_path, data, progress=lambda fraction, doing: told.append(fraction))
    assert told == sorted(told)
    assert (told[0], told[-1]) == (0, 1)
    for fraction in (0, 0.3, 0.6, 0.89):

        def cancel(done, doing, after=fraction):
            if done >= after:
                raise Cancelled

        with pytest.raises(Cancelled):
            opened(tmp_path, data, progress=cancel)


def test_maps_are_told_by_content_and_take_their_options(tmp_path):
    nodes = [{"type": "node", "id": n, "lon": 7 + (n - 1) / 1000, "lat": 50} for n in (1, 2)]
    overpass = json.dumps(
        {"elements": [*nodes, {"type": "way", "id": 3, "nodes": [1, 2], "tags": {"railway": "rail"}}]}
    )
    yard = opened(tmp_path, gzip.compress(MAP)).yard
    assert opened(tmp_path, overpass.encode("utf-8-sig")).yard == yard
    assert opened(tmp_path, MAP.replace(b'"rail"', b'"tram"'), railways=["tram"]).yard.tracks == yard.tracks
    (half,) = opened(tmp_path, MAP, bbox=(6, 49, 7.0005, 51)).yard.tracks.values()
    assert half.length == pytest.approx(35.85, abs=0.1)
    with pytest.raises(FileError, match="only to OpenStreetMap"):
        opened(tmp_path, RAILML, bbox=(6, 49, 8, 51))


def test_pbf_is_told_by_content(tmp_path):
    import osmium

    (tmp_path / "map.osm").write_bytes(MAP.replace(b"<osm>", b'<osm version="0.6">'))
    with osmium.SimpleWriter(tmp_path / "map.osm.pbf") as writer:
        for each in osmium.FileProcessor(tmp_path / "map.osm"):
            writer.add(each)
    assert opened(tmp_path, (tmp_path / "map.osm.pbf").read_bytes()).yard == from_bytes(MAP).yard


def test_the_suffix_chooses_the_format(tmp_path):
    yard = from_bytes(MAP).yard
    for name in ("a.RAILML", "a.xml", "a.graphml", "a.geojson"):
        save(yard, str(tmp_path / name))
    assert (tmp_path / "a.RAILML").read_bytes() == (tmp_path / "a.xml").read_bytes() == to_bytes(yard)
    assert nx.read_graphml(tmp_path / "a.graphml").number_of_edges() == 1
    assert json.loads((tmp_path / "a.geojson").read_bytes())["type"] == "FeatureCollection"
    with pytest.raises(FileError, match="names no format"):
        save(yard, tmp_path / "a.osm")
    with pytest.raises(FileError, match="there is no format 'dxf'"):
        save(yard, tmp_path / "a.xml", "dxf")


def test_opening_a_native_file_loads_no_slow_library(tmp_path):
    save(random_yard(0), tmp_path / "yard.railml")
    code = (
        "import sys, yardedit; yardedit.load(sys.argv[1]); print({'networkx', 'pyproj', 'osmium'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code, tmp_path / "yard.railml"], text=True).strip() == "set()"
