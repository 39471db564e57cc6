package table

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/internal/read/text"
)

type example struct {
	source  string
	options Options
	want    string // the rows, parted by |, or a part of the error
	warning string // a part of the warnings; if empty there must be none
}

func show(t *Table) string {
	var rows []string
	for _, row := range t.Rows {
		rows = append(rows, strings.Join(row, " "))
	}
	return strings.Join(rows, "|")
}

func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		got, err := Read(e.source, e.options)
		if err != nil {
			t.Errorf("%q: %v", e.source, err)
			continue
		}
		warnings := strings.Join(got.Warnings, "\n")
		if show(got) != e.want || !strings.Contains(warnings, e.warning) || e.warning == "" && warnings != "" {
			t.Errorf("%q gave %q, %q; want %q, %q", e.source, show(got), warnings, e.want, e.warning)
		}
	}
}

func TestLayouts(t *testing.T) {
	var examples []example
	for _, source := range []string{
		"0,1.5\n1,-2\n2,1234.25",
		"x;y\n0;1,5\n1;−2\n2;1.234,25\n",
		"0 1,5\n1 -2\n2 1234,25\n",
		"  0   1.5\n  1\t-2 # low\n  2 1.23425D+03\n",
		"x\t\ty\n0\t\t1.5\n1\t-2\n2\t1234.25\n",
		"x, y,\n0, +1.50,\n1, -2.,\n2, \"1,234.25\",\n,,\n",
		"\"a \"\"b\"\"\",\"c\nd\"\n\"0\",\"1,5\"\n\"1\",\"-2\"\n\"2\",\"1 234,25\"\n",
		"My data, so far\n\n# a comment\nX,Y\n(s),(m)\n2,1234.25\n\n// another\n0,1.5\n1,-2\n",
		"sep=;\nx;y\n0;1.5\n1;-2\n2;1'234.25\n",
		"```\n| x | y |\n|---|--:|\n| 0 | 3/2 |\n| 1 | -2 |\n| 2 | １２３４.25 |\n```\n",
		"x,y\n(1),(2)\n0,1.5\n1,(2.00)\n2,1234.25\n",
		"0;1,5\n1;2,00-\n2;1234,25\n",
		"(0, 1.5),\n(1,-2),\n(2, 1234.25)\n",
		"y,x\n1.5,0\n-2,1\n1234.25,2\n",
		"t,price\n0,$1.50\n1,-$2\n2,\"$1,234.25\"\n",
		"x,y,note\n0,1.5,\"6 inch\n1,-2,run 2019 2020\n2,1234.25,5\" tall\n",
	} {
		examples = append(examples, example{source: source, want: "0 1.5|1 -2|2 1234.25"})
	}
	check(t, examples)
}

func TestColumns(t *testing.T) {
	const three = "Time,Low,High\n1,5,9\n2,4,8\n"
	check(t, []example{
		{three, Options{}, "1 5|2 4", `1 ("Time") as x and 2 ("Low") as y`},
		{three, Options{X: "low", Y: []string{"3", " TIME"}}, "4 8 2|5 9 1", ""},
		{three, Options{Y: []string{"high"}}, "1 9|2 8", "as x"},
		{"# t a b\n1 5 9\n2 4 8\n", Options{X: "t", Y: []string{"B"}}, "1 9|2 8", ""},
		{"x,2019,2020\n1,5,9\n2,4,8\n", Options{X: "x", Y: []string{"2020"}}, "1 9|2 8", "as the header"},
		{"name,a,b\nfoo,1,5\nbar,2,4\n", Options{}, "1 5|2 4", `2 ("a") as x`},
		{",a,b\n0,7,5\n1,8,4\n", Options{}, "7 5|8 4", `2 ("a") as x`},
		{"\"a\" \"b\"\n\"1\" 7 5\n\"2\" 8 4\n", Options{}, "7 5|8 4", `2 ("a") as x`},
		{"1 5 New York\n2 4 Rome\n3 3 Los Angeles\n", Options{}, "1 5|2 4|3 3", ""},
		{"height\n5\nNA\n\"\"\n7.5\n", Options{}, "1 5|4 7.5", "2 rows with a missing value, the first at line 3"},
		{"name\tv\nRun 7\t5\nRun 9\t6\nTotal\t11\n", Options{}, "1 5|2 6", "footer"},
		{"v\n987\n1 234\n", Options{}, "1 987|2 1234", ""},
		{"v\n987\n1,234.5\n", Options{}, "1 987|2 1234.5", ""},
		{"(0,0)\n(1,2)\n", Options{}, "0 0|1 2", ""},
		{"Time (s)  Force [N]\n1 5\n", Options{X: "force [n]"}, "5 1", ""},
		{"Height,23,\n,,\nname,t,v\na,1,5\nb,2,6\n", Options{X: "t"}, "1 5|2 6", "1 line above the table"},
		{"1,5\n2,25\n", Options{}, "1 5|2 25", ""},
		{"1,5\n2,25\n", Options{Decimal: "comma"}, "1 1.5|2 2.25", ""},
		{"title\n1,5\n2,25\n", Options{Decimal: "point"}, "1 5|2 25", ""},
		{"1 316,1\n2 317,3\n", Options{}, "1 316.1|2 317.3", ""},
		{"a,b,c\n" + strings.Repeat("1,,3\n", sampleRows) + "2,7,3\n", Options{}, "2 7", "2000 rows"},
	})
}

func TestSkippedRowsAreCounted(t *testing.T) {
	check(t, []example{
		{"x,y\n1,\n2,5\n3,NaN\n#N/A,4\n5,#DIV/0!\n6\n7,8\n", Options{}, "2 5|7 8", "5 rows with a missing value, the first at line 2"},
		{"x,y\n1,5\n2,6\nTotal,11\n2 rows\n", Options{}, "1 5|2 6", `footer of 2 lines from line 4, "Total,11"`},
		{"x,y\n1,5\nx,y\n2,6\n", Options{}, "1 5|2 6", "1 repeat of the header"},
		{"Exported,2024-01-05\nRows,2\n\nx,y\n1,5\n2,6\n", Options{}, "1 5|2 6", "2 lines above the table"},
		{"2\nx y\n1 5\n2 6\n", Options{}, "1 5|2 6", "1 line above the table"},
		{"1,5\n1.0,5\n2,6\n", Options{}, "1 5|2 6", "merged 1 row"},
		{"1,1\n0,0\n1,0\n1,0\n", Options{Repeats: "mean"}, "0 0|1 1/3", "merged 2 rows"},
		{"1,1\n0,0\n1,7\n", Options{Repeats: "first"}, "0 0|1 1", "merged"},
		{"1,1\n0,0\n1,7\n", Options{Repeats: "last"}, "0 0|1 7", "merged"},
	})
}

func TestDecimalMarks(t *testing.T) {
	check(t, []example{
		{"1;1,234\n2;0,5\n", Options{}, "1 1.234|2 0.5", ""},
		{"1;1,234\n2;1,234,567\n", Options{}, "1 1234|2 1234567", ""},
		{"1;1,234\n2,5;7\n", Options{}, "1 1.234|2.5 7", ""},
		{"1;1.234;0,5\n2;7;1\n", Options{X: "1", Y: []string{"2"}}, "1 1234|2 7", ""},
		{"1;1,234\n", Options{Decimal: "point"}, "1 1234", ""},
		{"1;1,234\n", Options{Decimal: "comma"}, "1 1.234", ""},
		{"1,1.234\n2,987\n", Options{}, "1 1.234|2 987", ""},
		{"1\t1.234\n2\t2.345\n", Options{}, "1 1.234|2 2.345", ""},
		{"1\t12,34,567\n2\t1E-30\n3\t-0.0\n", Options{}, "1 1234567|2 1e-30|3 0", ""},
		{"1.00000000000000000002,1\n1.00000000000000000001,2\n", Options{}, "1.00000000000000000001 2|1.00000000000000000002 1", ""},
	})
}

// 1 January 2020 is 50 years, with 12 leap days, after 1970 began: day 18262.
func TestDates(t *testing.T) {
	check(t, []example{
		{"2020-01-02,5\n2020/2/1,6\n", Options{}, "18263 5|18293 6", ""},
		{"02/01/2020,5\n13/01/2020,6\n", Options{}, "18263 5|18274 6", ""},
		{"01/02/2020,5\n01/13/2020,6\n", Options{}, "18263 5|18274 6", ""},
		{"01/02/2020,5\n", Options{Dates: "dmy"}, "18293 5", ""},
		{"01.01.2020;5\n02.02.2020;6\n", Options{}, "18262 5|18294 6", ""},
		{"01/13/20,5\n", Options{}, "18274 5", "two digits"},
		{"\"Thu Jan 2nd, 2020\",5\n3 January 2020,6\nFeb 2020,7\n2020-03,8\n", Options{}, "18263 5|18264 6|18293 7|18322 8", ""},
		{"2020-01-01 12:00 5\n2020-01-02 6:00 PM 6\n", Options{}, "36525/2 5|73055/4 6", ""},
		{"2020-01-01T01:30:00+01:30,5\n2020-01-01T08:00:00.000Z,6\n", Options{}, "18262 5|54787/3 6", ""},
		{"d,t,v\n2020-01-01,00:00,5\n2020-01-01,12:00,6\n", Options{}, "18262 5|36525/2 6", "as x"},
		{"v,date\n5,20200102\n6,20200103\n", Options{}, "18263 5|18264 6", ""},
		{"20200102,5\n", Options{}, "18263 5", "`dates none`"},
		{"20200102,5\n", Options{Dates: "none"}, "20200102 5", ""},
		{"02012020,5\n", Options{Dates: "dmy"}, "18263 5", ""},
		{"10000000,5\n20000000,6\n", Options{}, "10000000 5|20000000 6", ""},
	})
}

func TestRefusals(t *testing.T) {
	for _, e := range []example{
		{source: "x;y\n1;7\n2;1,234\n", want: "line 3: \"1,234\" may be 1234 or 1.234; give `decimal "},
		{source: "1;987\n2;1.234\n", want: "line 2: \"1.234\" may be 1.234 or 1234; give `decimal "},
		{source: "1\t987\n2\t1.234\n", want: "`decimal "},
		{source: "1,\"1,234\"\n", want: "`decimal "},
		{source: "v\n1,5\n2,25\n", want: "line 2: \"1,5\" may be one number or two; give `decimal "},
		{source: "1;1.5\n2;2,5\n", want: `line 2: "2,5" has a different decimal mark from "1.5"`},
		{source: "x,y\n1,987\n2,1,234\n3,5\n", want: `line 3: "2,1,234" has 3 cells`},
		{source: "x,y\n1,5,2,5\n2,5,3,5\n", want: "line 2: \"1,5,2,5\" has 4 cells"},
		{source: "1 2 3\n4 5\n6 7 8\n", want: "line 2: this row has 2 values"},
		{source: "d,v\n01/01/2020,1\n03/04/2020,2\n", want: "line 3: no row shows the order of day, month and year in \"03/04/2020\"; give `dates dmy` or `dates mdy`"},
		{source: "13/01/2020,1\n01/14/2020,2\n", want: `line 2: there is no date "01/14/2020" in the order dmy`},
		{source: "2021-02-28,1\n2021-02-29,2\n", want: "line 2: there is no date"},
		{source: "date,v\n20210228,1\n20210229,2\n", want: "line 3: there is no date"},
		{source: "1,5\n2,6\n1.0,7\n", want: "line 3: this row has the same x, \"1\", as line 1 but another y; give `repeats`"},
		{source: "1,5\noops\n2,6\n", want: `line 2: expected numbers, but found "oops"`},
		{source: "x,y\n1,about 5\n2,6\n3,7\n", want: `line 2: expected a finite number in column 2 ("y"), but found "about 5"`},
		{source: "x,y\nl,5\n2,6\n3,7\n", want: `line 2: expected numbers, but found "l,5"`},
		{source: "1,5\n2,6\n3o,7\n", want: `line 3: expected a finite number`},
		{source: "1,5\n2,inf\n3,7\n", want: "line 2: expected a finite number"},
		{source: "x,y\n1,12 kg\n2,13 kg\n", want: `line 2: column 2 ("y") has units`},
		{source: "1,5%\n2,0.06\n", want: "line 2: \"0.06\" is not in the unit"},
		{source: "1,5\n2,1e99999\n3,7\n", want: "within the limits"},
		{source: strings.Repeat("1,", maxColumns+1), want: "limit"},
		{source: "x,y\n1,\n2,\n", want: `column 2 ("y") has no values`},
		{source: "2020-01-01\n2020-01-02\n", want: "no column of numbers"},
		{source: "x,y\n", want: "no rows of numbers"},
		{source: "", want: "no rows"},
		{source: "<table>\n", want: "save it as CSV"},
		{source: "a,b\n1,2\n", options: Options{X: "c"}, want: "no column \"c\"; give `x` one of 1 (\"a\"), 2 (\"b\")"},
		{source: "a,a\n1,2\n", options: Options{Y: []string{"a"}}, want: "give `y` a number"},
		{source: "1,2\n", options: Options{Dates: "iso"}, want: "`dates` must be one of"},
	} {
		_, err := Read(e.source, e.options)
		if _, ok := errors.AsType[*text.Error](err); !ok || !strings.Contains(err.Error(), e.want) {
			t.Errorf("%.60q gave %v, want %q", e.source, err, e.want)
		}
	}
}

func TestNamesAndLines(t *testing.T) {
	got, err := Read("Title\nAll,Readings\n\"Time of\nday\",Depth\ns,m\n\n2,5\n1,6\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got.XName != "Time of day" || !slices.Equal(got.YNames, []string{"Depth"}) || !slices.Equal(got.Lines, []int{8, 7}) {
		t.Errorf("got %+v", got)
	}
}

func TestRowLimit(t *testing.T) {
	_, err := Read("1,2\n"+strings.Repeat("1,\n", maxRows), Options{})
	if want := fmt.Sprintf("line %d: the table is over the limit", maxRows+1); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestSamples(t *testing.T) {
	folder := os.Getenv("FROND_SAMPLES")
	if folder == "" {
		t.Skip("FROND_SAMPLES is not set")
	}
	for name, dates := range map[string]bool{"nile.csv": false, "co2.csv": true} {
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		got, err := Read(string(data), Options{})
		if err != nil {
			t.Fatal(err)
		}
		lines := strings.Fields(string(data))
		if want := len(lines) - 1 - strings.Count(string(data), ",\n"); len(got.Rows) != want || got.Dates != dates {
			t.Errorf("%s has %d rows, want %d; dates are %v", name, len(got.Rows), want, got.Dates)
		}
		for i, row := range got.Rows {
			x, y, _ := strings.Cut(lines[got.Lines[i]-1], ",")
			want := exact(x)
			if dates {
				want, _ = Date(x[:4] + "-" + x[4:6] + "-" + x[6:])
			}
			if exact(row[0]).Cmp(want) != 0 || exact(row[1]).Cmp(exact(y)) != 0 {
				t.Fatalf("%s: %s,%s was read as %v", name, x, y, row)
			}
		}
	}
}
