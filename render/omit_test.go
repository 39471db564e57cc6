package render_test

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// Save leaves out the pixels of an array and the values of a PNG, and Draw keeps both. With a
// Tile, Save also goes through compressed bands.
func TestSaveOmitsNothingThatTheFileHolds(t *testing.T) {
	var r render.Renderer
	defer r.Close()
	for _, c := range []struct{ name, style, bare, format string }{
		{"fern", "density", "true", ".npy"},
		{"tetrahedron", "density", "true", ".npy"},
		{"figure-2", "ink", "true", ".npy"},
		{"figure-2", "ink", "false", ".png"},
		{"tetrahedron", "ink", "false", ".png"},
	} {
		s, err := scene.Load(c.name)
		if err != nil {
			t.Fatal(err)
		}
		for key, value := range map[string]string{"style": c.style, "bare": c.bare, "size": "260x150", "points": "100000", "backend": "cpu"} {
			if err := s.Set(key, value); err != nil {
				t.Fatal(err)
			}
		}
		path := filepath.Join(t.TempDir(), "picture"+c.format)
		picture, err := r.Draw(t.Context(), s)
		if err == nil {
			err = picture.Save(path)
		}
		if err != nil {
			t.Fatal(err)
		}
		want := contentOf(t, path)
		for _, tile := range []int{0, 64} {
			if _, err := r.Save(t.Context(), s, path, render.Job{Tile: tile}); err != nil {
				t.Fatal(err)
			}
			if !reflect.DeepEqual(contentOf(t, path), want) {
				t.Errorf("%v differs with tile %d", c, tile)
			}
		}
	}
}

// contentOf returns a PNG's image, or any other file's bytes.
func contentOf(t *testing.T, path string) any {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if filepath.Ext(path) != ".png" {
		return data
	}
	decoded, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return decoded
}
