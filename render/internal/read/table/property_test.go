package table

import (
	"errors"
	"flag"
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/read/text"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// The numbers are spelt by x/text, as each locale would.
func TestAnyDressGivesTheCleanRows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		xs := rapid.SliceOfNDistinct(rapid.IntRange(-1e9, 1e9), 2, 12, rapid.ID).Draw(t, "x")
		locale := rapid.SampledFrom([]string{"en", "de", "fr", "de-CH", "sv", "en-IN"}).Draw(t, "locale")
		separator := rapid.SampledFrom([]string{",", ", ", ";", "\t", " ", "   ", "|"}).Draw(t, "separator")
		quoted := rapid.Bool().Draw(t, "quoted")
		spell := func(hundredths int) string {
			s := message.NewPrinter(language.MustParse(locale)).Sprintf("%.2f", float64(hundredths)/100)
			if quoted || strings.Contains(s, separator[:1]) {
				return `"` + s + `"`
			}
			return s
		}
		clean := ""
		dressed := rapid.SampledFrom([]string{"", "Readings\n\n", "Flow of a river, by year\n", "# made by hand\n"}).Draw(t, "title")
		if rapid.Bool().Draw(t, "header") {
			dressed += "Time" + separator + "FLOW\n"
		}
		for _, x := range xs {
			y := rapid.IntRange(-1e9, 1e9).Draw(t, "y")
			clean = fmt.Sprintf("%de-2,%de-2\n", x, y) + clean
			dressed += spell(x) + separator + spell(y) + rapid.SampledFrom([]string{"\n", "\n\n", " \n", "\n# note\n"}).Draw(t, "end")
		}
		want, err1 := Read(clean, Options{})
		got, err2 := Read(dressed, Options{})
		if err := errors.Join(err1, err2); err != nil {
			t.Fatalf("%q: %v", dressed, err)
		}
		if show(got) != show(want) || len(got.Rows) != len(xs) {
			t.Fatalf("%q gave %s, want %s", dressed, show(got), show(want))
		}
	})
}

func TestNumbersKeepTheirValueAndOrder(t *testing.T) {
	numbers := rapid.StringMatching(`[-+]?([0-9]{1,25}(\.[0-9]{0,25})?(e-?[0-9]{1,2})?|[1-9][0-9]{0,5}/[1-9][0-9]{0,5})`)
	rapid.Check(t, func(t *rapid.T) {
		a, b := numbers.Draw(t, "a"), numbers.Draw(t, "b")
		m, _, ok1 := parseNumber(a, point)
		n, _, ok2 := parseNumber(b, point)
		if !ok1 || !ok2 || exact(m).Cmp(exact(a)) != 0 || m != spell(exact(a)) || compare(m, n) != exact(a).Cmp(exact(b)) {
			t.Fatalf("%s and %s were read as %s and %s, which compare as %d", a, b, m, n, compare(m, n))
		}
	})
}

func TestDateAgreesWithUnixTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seconds, nanoseconds := rapid.Int64Range(-6e10, 2e11).Draw(t, "s"), rapid.Int64Range(0, 1e9-1).Draw(t, "ns")
		zone := time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "zone"))
		s := time.Unix(seconds, nanoseconds).In(zone).Format(time.RFC3339Nano)
		want := new(big.Rat).Add(big.NewRat(seconds, 86400), big.NewRat(nanoseconds, 86400e9))
		if got, ok := Date(s); !ok || got.Cmp(want) != 0 {
			t.Fatalf("%s gave %v, want %v", s, got, want)
		}
	})
	for _, s := range []string{"", "2020", "20200101", "1/2/2020", "2020-02-30", "2020-01-01T25:00", "2020-01-01x", "2020-10", "1000-1"} {
		if got, ok := Date(s); ok {
			t.Errorf("%q gave %v", s, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	for i, seed := range []string{
		"x,y\n1,2\n3,\"4,5\"\n", "t\n\nd;v\n1.2.2020 3:04 PM;1.234,5\nTotal;3", "# a b\n1 2/3\n1 −4e5 # c\n", "|a|b|\n|---|\n|20200101|$5|",
		"\"a\" \"b\"\n\"1\" 7 5\n", "v\n1,5\nNA\n", ",a,b\n0,Jan 2020,12:00,5%\n",
	} {
		f.Add(seed, "", "", uint8(i*11))
	}
	f.Fuzz(func(t *testing.T, source, x, y string, flags uint8) {
		got, err := Read(source, Options{
			X: x, Y: strings.Fields(y),
			Decimal: []string{"", "point", "comma"}[flags%3],
			Dates:   []string{"", "dmy", "mdy", "ymd", "none"}[flags/3%5],
			Repeats: []string{"", "mean", "first", "last"}[flags/15%4],
		})
		if err != nil {
			if e, ok := errors.AsType[*text.Error](err); !ok || e.Line > 1+strings.Count(source, "\n") {
				t.Fatalf("the error %v has the wrong type or line", err)
			}
			return
		}
		if len(got.Rows) == 0 || len(got.Lines) != len(got.Rows) {
			t.Fatalf("got %+v", got)
		}
		for i, row := range got.Rows {
			for _, number := range row {
				if exact(number) == nil || len(row) != 1+len(got.YNames) {
					t.Fatalf("got the row %q", row)
				}
			}
			if i > 0 && exact(got.Rows[i-1][0]).Cmp(exact(row[0])) >= 0 {
				t.Fatalf("%s follows %s", row[0], got.Rows[i-1][0])
			}
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	var source strings.Builder
	for i := range 1_000_000 {
		fmt.Fprintf(&source, "%d,%.4f\n", i, float64(i*i%9973)/7)
	}
	for b.Loop() {
		if _, err := Read(source.String(), Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
