package scene_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/internal/pngfile"
	"github.com/frondlab/frond/render/scene"
)

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func pictureOf(t *testing.T, text string) string {
	t.Helper()
	var out bytes.Buffer
	header := &pngfile.Header{Width: 1, Height: 1, Bits: 8, Scene: text}
	w := pngfile.NewWriter(&out, header)
	if err := w.Add(header.Deflate(make([]byte, 4), 4, 1)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.String()
}

const withData = "kind = 'interpolation'\nscale = 0.3\ndata = 't.csv'\n"

func TestDataIsBesideTheSceneAndThenInIt(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "t.csv", "0,9\n1,9\n2,9\n")
	write(t, "in/t.csv", "when,a,b\n0,0,5\n1,0.1,6\n2,0,7\n")
	write(t, "in/s.toml", withData+"y = 'a'\n[[overlay]]\n"+withData+"y = 'b'\n")
	s, subject, view := build(t, "in/s.toml")
	if got := fmt.Sprint(s.Rows("points"), layers(subject)[1].Points[1], view.Figure.XLabel, view.Figure.YLabel); got != "[[0 0] [1 0.1] [2 0]] [1/1 6/1]whena" {
		t.Errorf("got %s", got)
	}
	if picked, _, _ := build(t, "in/s.toml", [2]string{"y", "b"}); picked.Rows("points")[1][1] != "6" {
		t.Errorf("--y gave %v", picked.Rows("points"))
	}
	if err := os.RemoveAll("in"); err != nil {
		t.Fatal(err)
	}
	if again, err := scene.Parse("again", s.TOML()); err != nil || portrait(t, again) != portrait(t, s) {
		t.Errorf("the scene does not stand alone: %v\n%s", err, s.TOML())
	}
}

func TestFaultsOfDataNameTheirFile(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "t.csv", "0,0\n1,1\n1,2\n2,0\n")
	for text, want := range map[string]string{
		withData:                 "t.csv:3: ",
		withData + "points = []": "s.toml:3: data: give points or data",
		strings.Replace(withData, "t.c", "u.c", 1): "s.toml:3: data: cannot read",
		tent + "x = 1": "s.toml:8: x: this does not apply",
	} {
		if _, err := scene.Load(write(t, "s.toml", text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}

// The table is there and is sound, so only a refusal to read it can make these fail.
func TestOnlyASceneFileReachesAnotherFile(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	write(t, "t.csv", "0,0\n1,1\n2,0\n")
	build(t, write(t, "s.toml", withData))
	for _, text := range []string{
		withData,
		strings.Replace(withData, "t.csv", filepath.Join(folder, "t.csv"), 1),
		strings.Replace(withData, "data", `"d\u0061ta"`, 1),
		tent + "[[overlay]]\n" + withData,
		tent + "[[overlay]]\n" + tent + "[[overlay.overlay]]\n" + withData,
		tent + "overlay = 's.toml'",
		tent + "overlay = [{kind = 'interpolation', scale = 0, data = 't.csv'}]",
		tent + "view.overlay = 's.toml'",
		tent + "view.output = 'made.png'",
		tent + "[[keyframes]]\ntime = 1\ndata = 't.csv'",
	} {
		if _, err := scene.Parse("s.toml", []byte(text)); err == nil {
			t.Errorf("Parse took\n%s", text)
		}
		for _, name := range []string{"p.png", "p.toml"} {
			if _, err := scene.Load(write(t, name, pictureOf(t, text))); err == nil {
				t.Errorf("a picture called %s took\n%s", name, text)
			}
		}
		if _, err := scene.Open("takagi", [][2]string{{"overlay", "p.png"}}); err == nil {
			t.Errorf("an overlaid picture took\n%s", text)
		}
	}
	// The name of the default output comes from the file, and never from the scene in it.
	if s, _, _ := build(t, write(t, "p.png", pictureOf(t, "name = '../elsewhere'\n"+tent))); s.Name() != "p" {
		t.Errorf("the name is %q", s.Name())
	}
}

func TestEverySampleBuildsOrNamesItsVariation(t *testing.T) {
	folder := os.Getenv("FROND_SAMPLES")
	if folder == "" {
		t.Skip("FROND_SAMPLES is not set")
	}
	named, tried := regexp.MustCompile(`needs the variations? \w+`), 0
	for _, pattern := range []string{"*.ifs", "*.flame"} {
		files, _ := filepath.Glob(filepath.Join(folder, pattern))
		for _, file := range files {
			for entry := 1; ; entry++ {
				s, err := scene.Open(file, [][2]string{{"entry", fmt.Sprint(entry)}})
				if entry > 1 && err != nil && strings.Contains(err.Error(), "there is no entry") {
					break
				}
				tried++
				if err == nil {
					_, _, err = s.Build(0)
				}
				if err != nil && !named.MatchString(err.Error()) {
					t.Fatalf("entry %d: %v", entry, err)
				}
			}
		}
	}
	if tried == 0 {
		t.Errorf("%s has no samples", folder)
	}
}
