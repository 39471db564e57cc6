package write

import (
	"encoding/xml"
	"fmt"
	"image"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/paint/axes"
)

func TestAnyBytesMakeValidXML(t *testing.T) {
	pieces := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"\xe9", "\x00", "\x1b", "\uffff", "\ufffe", "\xed\xa0\x80", "]]>", "&#0;", "</text>"}))
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(pieces).Draw(t, "pieces"), "")
		var page svg
		page.Write(axes.Text{String: text})
		var got string
		if err := xml.Unmarshal(page.out.Bytes(), &got); err != nil {
			t.Fatal(err)
		}
		if printable := utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r|1 == 0xffff }); printable && got != text {
			t.Fatalf("%q came back as %q", text, got)
		}
	})
}

func TestAnSVGReplacesOnlyWhatXMLCannotHold(t *testing.T) {
	out := &Output{Path: filepath.Join(t.TempDir(), "a.svg")}
	must(0, writeSVG(t.Context(), out, &Page{Size: image.Pt(3, 2), Scene: []byte("caf\xe9 <é>\x01\n")}))
	var file struct {
		Metadata string `xml:"metadata"`
	}
	if err := xml.Unmarshal(must(os.ReadFile(out.Path)), &file); err != nil || file.Metadata != "caf\ufffd <é>\ufffd\n" {
		t.Errorf("got %q, %v", file.Metadata, err)
	}
}

func TestAPDFPageIsOneThatReadersTake(t *testing.T) {
	for _, c := range []struct {
		dpi, width, height float64
		warnings           int
	}{
		{0, 225, 150, 0},
		{1.5, 14400, 9600, 0},
		{1, 14400, 9600, 1},
		{100000, 4.5, 3, 1},
	} {
		out := &Output{Path: filepath.Join(t.TempDir(), "a.pdf")}
		must(0, writePDF(t.Context(), out, &Page{Size: image.Pt(300, 200), DPI: c.dpi}))
		_, said, _ := strings.Cut(string(must(exec.CommandContext(t.Context(), "pdfinfo", out.Path).Output())), "Page size:")
		var width, height float64
		must(fmt.Sscanf(said, "%g x %g", &width, &height))
		if math.Abs(width-c.width)+math.Abs(height-c.height) > 0.01 || len(out.Warnings) != c.warnings {
			t.Errorf("at %v dpi the page is %v by %v pt, with warnings %q", c.dpi, width, height, out.Warnings)
		}
	}
}
