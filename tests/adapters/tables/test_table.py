import numpy as np
import openpyxl
import pytest

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables import read_table
from weldtoe.adapters.tables.decode import read_text

STRESS = [380.5, 270.0, 95.25]
CYCLES = [34200.0, 1369000.0, 10000000.0]
PLAIN = "stress,cycles,runout\n380.5,34200,0\n270,1369000,0\n95.25,10000000,1\n"
SPELLINGS = {
    "plain": PLAIN,
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", "   "),
    "stray spaces": PLAIN.replace(",", " , ").upper(),
    "old Mac": PLAIN.replace("\n", "\r"),
    "blank rows": PLAIN.replace("\n", "\r\n,,\r\n\r\n"),
    "titles": "Tests, series 2\nThickness,12\nLab,Höganäs,west\n\n" + PLAIN,
    "comments": "# made today\n" + PLAIN.replace("\n270", "\n# second batch, wet\n270"),
    "numpy": "# " + PLAIN.replace(",", " "),
    "margin": "".join(f",{line},\n" for line in PLAIN.splitlines()),
    "German": "sep=;\nStress;Cycles;Run-out\n380,5;34.200;nein\n270;1.369.000;nein\n95,25;1E7;ja",
    "French": "stress;cycles;runout\n380,5;34\u202f200;no\n270;1 369 000;no\n95,25;1,0E+07;yes",
    "spaces and commas": PLAIN.replace(",", " ").replace(".", ","),
    "quoted": '"stress","cycles","runout"\n380.5,"34,200",0\n270,"1,369,000",0\n95.25,1D7,"1"\n',
    "thousands": "Stress (N/mm²),Thousands of Cycles,Run out\n"
    "380.5,34.2,Failed\n270,1369,Failed\n95.25,10000,Censored\n",
    "spaced names": "Stress (MPa) Thousands of Cycles runout\n-----\n"
    "380.5 34.2 0\n270 1369 0\n95.25 10000 1\n",
    "units row": "stress,cycles,runout\nkPa,[10^6],\n380500,.0342,0\n270e3,1.369,0\n95250,10,1",
    "suffix": "stress_gpa,Cycles N [-],runout\n.3805,34200,0\n.27,1369000,0\n.09525,1e7,RunOut",
    "wrapped": '"Stress\n(MPa)"' + PLAIN.removeprefix("stress"),
}


@pytest.fixture
def table_of(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "prøve 試験.csv"
        path.write_bytes(text.encode(encoding))
        return read_table(path)

    return read


def assert_is_the_sample(table):
    assert table.numbers("stress_range", "stress", quantity="stress") == pytest.approx(STRESS)
    assert table.numbers("cycles", quantity="cycles") == pytest.approx(CYCLES)
    assert table.booleans("runout").tolist() == [False, False, True]


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_table(table_of, name):
    assert_is_the_sample(table_of(SPELLINGS[name]))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(table_of, encoding):
    table = table_of(SPELLINGS["thousands"], encoding)
    assert_is_the_sample(table)
    assert read_text(table.path) == SPELLINGS["thousands"]


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Испытания сварных соединений на усталость", "cp1251"),
        ("溶接継手の疲労試験の結果", "cp932"),
    ],
)
def test_code_pages_of_other_scripts(table_of, title, encoding):
    table = table_of(f"{title}\n{PLAIN}", encoding)
    assert_is_the_sample(table)
    assert read_text(table.path).startswith(title)


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("tests")
    for row in (["Series 2"], [], [None, "Stress [MPa]", "Millions of cycles", "runout"]):
        sheet.append(row)
    for row in zip([None] * 3, STRESS, [0.0342, 1.369, 10], [False, False, True], strict=True):
        sheet.append(row)
    book.save(tmp_path / "tests.xlsx")
    table = read_table(tmp_path / "tests.xlsx")
    assert_is_the_sample(table)
    assert table.lines.tolist() == [4, 5, 6]
    book.copy_worksheet(sheet)
    book.save(tmp_path / "tests.xlsx")
    with pytest.raises(InputError, match="several sheets"):
        read_table(tmp_path / "tests.xlsx")


@pytest.mark.parametrize(
    ("heading", "quantity", "unit", "expected"),
    [
        ("x (ksi)", "stress", None, 13.789515),
        ("x in psi", "stress", None, 0.013789515),
        ("x / N/mm2", "stress", "Pa", 2e6),
        ("x [ft]", "length", "m", 0.6096),
        ("x", "length", "m", 2),
        ("x_h", "time", None, 7200),
        ("x (Hz)", "frequency", "rad/s", 4 * np.pi),
        ("x (rad)", "angle", None, 114.59156),
        ("x (knots)", "speed", None, 1.0288889),
        ("x (%)", "fraction", None, 0.02),
        ("x (×10³)", "cycles", None, 2000),
        ("x (kcycles)", "cycles", None, 2000),
        ("x (kN)", None, None, 2),
    ],
)
def test_units(table_of, heading, quantity, unit, expected):
    values = table_of(f"{heading},y\n2,1\n").numbers("x", quantity=quantity, unit=unit)
    assert values == pytest.approx([expected])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("s,n\n", "no rows"),
        ("s,n\n1,2\n\n,3\n", "line 4, column 's': a blank cell is not a number"),
        ("s,n\n1,2\nNaN,3\n", "line 3, column 's': 'NaN'"),
        ("s,n\n1,2\ninf,3\n", "'inf' is not a number"),
        ("s,n\n38O,2\n1,3\n2,4\n", "line 2, column 's': '38O'"),
        ("s,n\n1,2\n#N/A,3\n", "'#N/A'"),
        ("s;n\n1.234;2\n", "'1.234' is ambiguous"),
        ("s\tn\n1,234\t2\n", "'1,234' is ambiguous"),
        ("s;n\n1,5;2\n2.5;3\n", "decimal mark"),
        ("s,n\n1,2\n1,5,2\n3,4\n", "line 3: the row has 3 cells.*semicolons"),
        ("s n m\n1 2 3\n1 2\n4 5 6\n", "line 3: the row has 2 cells"),
        ('s,n\n1,"2\n3,4\n5,6"\n', "line 2: a quotation mark"),
        ('s,n\n1,"2\n3,4\n5,6\n', "line 2: a quotation mark"),
        ("s (bar),n\n1,2\n", "'bar' is not a known unit of stress"),
        ("s (amplitude),n\n1,2\n", "not a known unit"),
        ("s (MPa),s (ksi)\n1,2\n", "columns 1 and 2"),
        ("t,n\n1,2\n", "no column 's'.*t, n"),
        ("1,2\n3,4\n", "Add a header"),
        ("s\0\1\2,n\n", "not a text file"),
    ],
)
def test_errors_name_place_and_cause(table_of, text, message):
    with pytest.raises(InputError, match=message):
        table_of(text).numbers("s", quantity="stress")


def test_another_column_settles_the_decimal_mark(table_of):
    assert table_of("s;n\n1.234;2,5\n").numbers("s") == [1234]
    assert table_of("s;n\n1.234;2.5\n").numbers("s") == [1.234]
    assert table_of("s;n\n1,234E+02;2\n").numbers("s") == [123.4]


def test_blanks_where_allowed(table_of):
    table = table_of("s,n,runout\n1,,x\n2,NaN,\n3,4\n")
    np.testing.assert_array_equal(table.numbers("n", allow_blanks=True), [np.nan, np.nan, 4])
    assert table.booleans("runout", allow_blanks=True).tolist() == [True, False, False]


def test_names_that_differ_in_a_number_stay_apart(table_of):
    table = table_of("time,h-30,run_1_11,2\n0,1,2,3\n1,1,2,3\n")
    assert table.has("H-30") and table.has("Run 1 11") and table.has("2")
    assert not table.has("h30", "run_11_1")


def test_true_follows_the_heading(table_of):
    table = table_of("failed,status\n1,1\nrunout,0\nFailed,0\n")
    assert table.booleans("failed").tolist() == [True, False, True]
    with pytest.raises(InputError, match="column 'status': '1'"):
        table.booleans("status")


def test_words_only(table_of):
    table = table_of("Cases\nname,file\nhog,hog run.frd\nsag,sag.frd\n")
    assert table.text("file") == ["hog run.frd", "sag.frd"]


def test_no_header(table_of):
    table = table_of("Elevation at the bow\n  5.0e-02  -1.2e+00\n  3.0e-01  -1.0e+00\n")
    assert (table.headers, table.column_count) == ((), 2)
    assert table.numbers("elevation", 1).tolist() == [-1.2, -1.0]


@pytest.mark.parametrize(
    "text",
    [
        "Hs\\Tz,3.5,4.5,5.5\n1,10,20,0\n2,0,5,7\n",
        "Scatter, North Sea\n,3.5,4.5,5.5\n1,10,20,\n2,,5,7\n",
        "Hs/Tz;3,5;4,5;5,5;Sum\n1;10;20;-;30\n2;-;5;7;12\nSum;10;25;7;42\n",
        "   3.5 4.5 5.5\n1 10 20 0\n2 0 5 7\n",
        "0 3.5 4.5 5.5\n1 10 20 0\n2 0 5 7\n",
        ",Tz (s),,\nHs (m),3.5,4.5,5.5\n1,10,20,0\n2,0,5,7\n",
    ],
)
def test_matrix(table_of, text):
    matrix = table_of(text).matrix()
    assert matrix.rows.tolist() == [1, 2]
    assert matrix.columns.tolist() == [3.5, 4.5, 5.5]
    assert np.nan_to_num(matrix.values).tolist() == [[10, 20, 0], [0, 5, 7]]


def test_public_tables(shared):
    panel = read_table(shared / "files/sn_data/LaminatePanel.csv")
    assert (len(panel), panel.booleans("censoring indicator").sum()) == (125, 10)
    assert panel.numbers("cycles", quantity="cycles")[0] == pytest.approx(34200)
    tests = read_table(shared / "files/sn_data/fatigue-data-fractures.csv")
    assert tests.booleans("comment").sum() == 8
    assert tests.numbers("stress", quantity="stress")[0] == 284.39285
    sea = read_table(shared / "files/timeseries/sea.dat")
    assert (len(sea), sea.numbers(1)[0]) == (9524, -1.2004945)
