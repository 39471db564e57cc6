package write

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryRowCanBeFoundAndIsComplete(t *testing.T) {
	for _, formats := range []Formats{Stills(), Of[FilmWriter]()} {
		seen := map[string]bool{}
		for _, format := range formats {
			found, ok := formats.Find("a.b/C" + strings.ToUpper(format.Extension))
			if !ok || found.Extension != format.Extension || seen[format.Extension] || filepath.Ext(format.Extension) != strings.ToLower(format.Extension) {
				t.Errorf("%q is repeated or misspelt", format.Extension)
			}
			seen[format.Extension] = true
			if format.Writer == nil || is[RasterWriter](format) != format.Needs.Has(Pixels|Values) {
				t.Errorf("%s needs a writer, and Pixels or Values if and only if it is a raster", format.Extension)
			}
		}
		if _, ok := formats.Find("png"); ok {
			t.Error("a name with no extension has a format")
		}
	}
}

func TestFormatsAreListedInWords(t *testing.T) {
	formats := Formats{{Extension: ".a"}, {Extension: ".b"}, {Extension: ".c"}}
	for count, want := range []string{"", ".a", ".a or .b", ".a, .b or .c"} {
		if got := formats[:count].String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
