package foreign

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/read/text"
)

type fataler interface{ Fatalf(string, ...any) }

// values evaluates formulas as a scene would.
func values(t fataler, formulas []string) (numbers []float64) {
	for _, s := range formulas {
		f, err := expr.Parse(s)
		if err != nil {
			t.Fatalf("%s: %v", s, err)
		}
		r, err := f.Value(64, nil)
		if err != nil {
			t.Fatalf("%s: %v", s, err)
		}
		numbers = append(numbers, float(r))
	}
	return numbers
}

func read(source, entry string) (*System, error) {
	if strings.Contains(source, "<") {
		return ReadFlame(source, entry)
	}
	return ReadIFS(source, entry)
}

func mustRead(t fataler, source, entry string) *System {
	s, err := read(source, entry)
	if err != nil {
		t.Fatalf("%q: %v", source, err)
	}
	return s
}

func TestFractint(t *testing.T) {
	const two = "[[0.5 0 0 0.5 0 0] [0.5 0 0 -0.5 1 2]]"
	for _, c := range []struct{ source, entry, maps, weights, warning string }{
		{"a { .5 0 0 .5 0 0 .25\n .5 0 0 -.5 1 2 .75 }", "", two, "[0.25 0.75]", ""},
		{"comment { b }\n{ note }\na; {\n{ 5e-1,0,0 ; }\n +.5 0 0 .3 .5 0\n0 −.5 1 2. .69}\x1a b {", "A", two, "[0.3 0.7]", ""},
		{".5 0 0 .5 0 0 .5\n.5 0 0 -.5 1 2 .5\n", "1", two, "[0.5 0.5]", ""},
		{"a {\n.5 0 0 .5 0 0\n.5 0 0 -.5 1 2\n}\nb { oops }", "", two, "[]", `chooses another: 2 "b"`},
		{"b { 1\na { .5 0 0 .5 0 0 0 .5 0 0 -.5 1 2 0 }", "2", two, "[]", "by area"},
		{"a { .5 0 0 .5 0 0 .8 .5 0 0 -.5 1 2 .8 }\n1 2 3", "", two, "[0.8 0.2]", "line 2, which are outside"},
		{"a { .5 0 0 .5 0 0 2 .5 0 0 -.5 1 2 1 }", "", two, "[1 0]", "sum to 3"},
		{"a{" + "0 0 0 0 0 0 .5 0 0 0 0 0 0 -.2 0 0 0 0 0 0 .4 0 0 0 0 0 0 0}", "", "", "[0.5 0 0.2 0.3]", "running sum"},
		{"a {" + strings.Repeat("0 0 0 0 0 1\n", 7) + "}", "", fmt.Sprint(strings.Fields(strings.Repeat("[0 0 0 0 0 1] ", 7))), "[]", ""},
		{"a(3d){ 1 2 3 4 5 6 7 8 9 10 11 12 1 }", "a", "[[1 2 3 4 5 6 7 8 9 10 11 12]]", "[1]", ""},
		{"1 2 3 4 5 6 7 8 9 10 11 12 1", "", "[[1 2 3 4 5 6 7 8 9 10 11 12]]", "[1]", ""},
	} {
		s := mustRead(t, c.source, c.entry)
		warnings := strings.Join(s.Warnings, "\n")
		if c.maps != "" && fmt.Sprint(s.Maps) != c.maps || fmt.Sprint(s.Weights) != c.weights || s.Space != (len(s.Maps[0]) == 12) ||
			!strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q gave %+v", c.source, s)
		}
	}
}

func TestFlameIsExact(t *testing.T) {
	got := mustRead(t, `<?xml version="1.0" encoding="UTF-16"?><flames><flame name="a & b" size="200 100" scale="25" zoom="1" center="1 2" rotate="90" background="1 0 0.2">
		<xform weight="0" spherical="1"/>
		<xform weight="2" color=".3 0" symmetry=".5" linear=".1" linear3D=".2" julian="0" julian_power="2" coefs="1 2 3 4 5 6" post="0 1 -1 0 1 0" chaos="7 0 3" opacity=".5"/>
		<symmetry kind="-2"/><finalxform linear="2" coefs="1 0 0 1 0 0"/><edit><edit><xform weight="1"/></edit></edit></flame></flames>`, "A & B")
	want := &System{
		Name:    "a & b",
		Maps:    [][]string{{"-0.6", "-1.2", "0.3", "0.9", "-0.8", "1.5"}, {"-1", "0", "0", "1", "0", "0"}, {"-1", "0", "0", "-1", "0", "0"}},
		Weights: []string{"2", "1", "1"},
		Chaos:   [][]string{{"0", "3", "1"}, {"1", "1", "1"}, {"1", "1", "1"}},
		Opacity: []string{"0.1", "1", "1"},
		Colours: [][2]string{{"0.3", "0.25"}, {"0", "0"}, {"0", "0"}},
		// (x, y) → (2x−1, 2y−2) → (2−2y, 2x−1) → (3−2y, 2x+1), and then y changes sign.
		Transform: []string{"0", "-2", "-2", "0", "3", "-1"},
		Window:    []string{"-1", "3", "-3", "-1"},
		Width:     200, Height: 100, Background: "#ff0033",
		Warnings: []string{"left out 1 map of weight 0"},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func flame(body string) string {
	return `<flame name="f"><xform weight="1" linear=".5"/>` + "\n" + body + `</flame>`
}

func TestPalettes(t *testing.T) {
	const ends = `<color index="0" rgb="0 0 0"/><color index="255" rgba="255 0 0 255"/>`
	for body, want := range map[string][3]uint32{
		ends: {0, 0x800000, 0xff0000},
		ends + `<finalxform linear="1" color="1" color_speed=".5"/>`:                             {0x800000, 0xc00000, 0xff0000},
		`<colors count="1" data="00123456"/>`:                                                    {0x123456, 0x123456, 0x123456},
		`<palette count="1" format="RGBA">123456FF</palette>`:                                    {0x123456, 0x123456, 0x123456},
		`<palette>` + strings.Repeat("0000FF\n", 255) + `00ff00</palette>`:                       {0xff, 0xff, 0xff00},
		`<palette>` + strings.Repeat("0000FF", 400) + strings.Repeat("00ff00", 9) + `</palette>`: {0xff, 0xff, 0xff00},
	} {
		if g := mustRead(t, flame(body), "").Gradient; len(g) != 256 || [3]uint32{g[0], g[128], g[255]} != want {
			t.Errorf("%.80s gave %06x, want %06x", body, g, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{"", "", "no entries"},
		{"[Settings]\nsize = 3\n", "", "unrelated programs"},
		{`{"maps": [{"a": 1}]}`, "", "unrelated programs"},
		{"a { 1 2 3 4 5 6 1 }", "b", "no entry \"b\"; give `entry` the name or number of one of 1 \"a\""},
		{"\na {\n1 2 3 4 5 6 1\nb { 1 2 3 4 5 6 1 }", "", `line 2: entry 1 "a" has no closing brace`},
		{"a {\n1 2 3 4 5 6 1\n1 2 3 O 5 6 1 }", "", `line 3: expected a number such as -0.25 in entry 1 "a", but found "O"`},
		{"a {\n1 2 3 4 5 6 1\n1 2 3 4 1\n1 2 3 4 5 6 1 }", "", "line 3: this line has 5 numbers"},
		{"a {\n0,5 0 0 0,5 0 0 }", "", "line 2: \"0,5 0 0 0,5 0 0\" seems to have decimal commas"},
		{"a { 1e99999999999999999999 2 3 4 5 6 1 }", "", "limits"},
		{"a {" + strings.Repeat("0 0 0 0 0 0\n", MaxMaps+1) + "}", "", "limit of 65536 maps"},
		{flame(strings.Repeat(" ", maxTag)), "", "limit of 1048576 bytes"},
		{strings.Repeat("<flame/>", maxEntries+1), "", "limit of 65536 entries"},
		{"<svg/>", "", "no <flame>"},
		{`<flame><xform weight="1"/>`, "", "cut short"},
		{flame(`<xform weight="1`), "", "line 2: the XML is broken"},
		{flame(`<xform weight="1">`), "", `line 2: the tag "xform" is left open`},
		{`<flame/>`, "", "no <xform>"},
		{flame(`<xform weight="1" swirl="1" pre_blur="2" pdj="1" pdj_a="3" wedge="0" wedge_sph="1"/>`) + flame(""), "",
			"needs the variations pdj, pre_blur, swirl, wedge_sph, and only flames that are linear can be drawn; give `entry` one that is: 2 \"f\""},
		{flame(`<finalxform var1="2"/>`), "", "needs the variation spherical"},
		{flame(`<xform weight="1" var="0 1 0"/>`), "", "needs the variation sinusoidal"},
		{flame(`<xform weight="1" post_curl="1" post="1 0 0 1 0 0"/>`), "", "needs the variation post_curl"},
		{flame(`<xform weight="1" coefs="1 0 0 1"/>`), "", "line 2: expected 6 numbers in coefs"},
		{flame(`<xform weight="0,5"/>`), "", `line 2: expected a number such as -0.25 in weight, but found "0,5"`},
		{flame(`<xform weight="-1"/>`), "", "at least 0"},
		{flame(`<xform weight="1" chaos="0 0"/>`), "", "no map follow"},
		{flame(`<xform weight="1" chaos="0"/><symmetry kind="-1024"/>`), "", "limited to 256 maps"},
		{flame(`<symmetry kind="99999999999"/>`), "", "limit"},
		{flame(`<finalxform linear="1" opacity=".5"/>`), "", "make it 0 or 1"},
		{flame(`<finalxform/><finalxform/>`), "", "only one"},
		{flame(`<palette count="256">12345G</palette>`), "", "hexadecimal"},
		{`<flame scale="0"><xform weight="1"/></flame>`, "", "scale must be above 0"},
	} {
		_, err := read(c[0], c[1])
		if _, ok := errors.AsType[*text.Error](err); !ok || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%.100q gave %v, want %q", c[0], err, c[2])
		}
	}
}

func TestSamples(t *testing.T) {
	folder := os.Getenv("FROND_SAMPLES")
	if folder == "" {
		t.Skip("FROND_SAMPLES is not set")
	}
	// These are the variations in each flame's own list of plug-ins.
	refused := map[string]string{
		"bipolar by tatasz::64": "bipolar, cylinder, pre_blur, spherical, splits,",
		"forest by tatasz::24":  "radial_blur, spherical,",
		"Waves by tatasz::24":   "post_bwraps, pre_bwraps, waves2,",
		"Waves2 by tatasz::24":  "waves2,",
	}
	for _, name := range []string{"fractint.ifs", "classics.ifs", "fractint15-dragon.ifs", "fractron_sierpinski.flame", "tatasz_examples.flame"} {
		data, err := os.ReadFile(filepath.Join(folder, name))
		source, decoding := text.Decode(data)
		if err := errors.Join(err, decoding); err != nil {
			t.Fatal(err)
		}
		entries := Entries(source, filepath.Ext(name) == ".flame")
		if want := max(strings.Count(source, "}")+strings.Count(source, "</flame>"), 1); len(entries) != want {
			t.Errorf("%s has the entries %q, want %d", name, entries, want)
		}
		for i, entry := range entries {
			s, err := read(source, strconv.Itoa(i+1))
			if want := refused[entry]; want != "" {
				if err == nil || !strings.Contains(err.Error(), " "+want+" and only") {
					t.Errorf("%s gave %v, want %q", entry, err, want)
				}
			} else if err != nil || len(s.Maps) < 2 || s.Space != strings.HasPrefix(entry, "3d") || s.Warnings != nil {
				t.Errorf("%s in %s gave %+v, %v", entry, name, s, err)
			}
		}
	}
}

// wellFormed checks what callers rely on, whatever the input.
func wellFormed(t *testing.T, s *System, err error) {
	if err != nil {
		if _, ok := errors.AsType[*text.Error](err); !ok {
			t.Fatalf("the error %v has type %T", err, err)
		}
		return
	}
	n := len(s.Maps)
	for _, length := range []int{len(s.Weights), len(s.Chaos), len(s.Opacity), len(s.Colours)} {
		if n == 0 || length != 0 && length != n {
			t.Fatalf("got %+v", s)
		}
	}
	for _, m := range s.Maps[:min(n, 9)] {
		if size := len(values(t, m)); size != 6 && size != 12 || s.Space != (size == 12) {
			t.Fatalf("got the map %q", m)
		}
	}
	for _, w := range values(t, s.Weights) {
		if w < 0 {
			t.Fatalf("got the weights %q", s.Weights)
		}
	}
	values(t, s.Transform)
	if w := values(t, s.Window); w != nil && (w[0] > w[1] || w[2] > w[3]) {
		t.Fatalf("got the window %q", s.Window)
	}
}

func FuzzReadIFS(f *testing.F) {
	f.Add("a { .5 0 0 .5 0 0 .25 ; c\n .5,0,0,-.5,1,2e1,.75 }\ncomment { x }\nb (3D) {\n1 2 3 4 5 6 7 8 9 10 11 12\n}\n", "b")
	f.Add("1 2 3 4 5 6 -1\n", "")
	f.Fuzz(func(t *testing.T, source, entry string) {
		s, err := ReadIFS(source, entry)
		wellFormed(t, s, err)
	})
}

func FuzzReadFlame(f *testing.F) {
	f.Add(`<flame name="a" size="48 32" center="9 -6" scale="2" zoom="0.5" rotate="25"><symmetry kind="-5"/>
<xform weight="6" color="0" color_speed="0.7" linear="0.8" coefs="0.7 0.2 -0.3 0.6 3 5" post="0.9 -0.3 0.1 1 -4 8" chaos="0.2 1 3 0" opacity="0.7"/>
<finalxform color="0.2" symmetry="0.3" linear="1.1" coefs="1 0.2 -0.1 0.7 6 -3"/><color index="128" rgb="0 255 0"/></flame>`, "")
	f.Add(flame(`<xform weight="1" var="1 0" plotmode="off"/><colors count="1" data="00123456"/><palette format="RGBA">12345678</palette>`), "1")
	f.Fuzz(func(t *testing.T, source, entry string) {
		s, err := ReadFlame(source, entry)
		wellFormed(t, s, err)
	})
}
