package scene

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:embed gallery/*.toml
var gallery embed.FS

// Gallery lists the names of the built-in scenes, in order.
func Gallery() []string {
	files, _ := fs.Glob(gallery, "gallery/*.toml") // fails only on a bad pattern
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = strings.TrimSuffix(path.Base(file), ".toml")
	}
	return names
}

// GalleryText returns the file of a built-in scene. Its first line is a comment
// that says what it shows.
func GalleryText(name string) (string, bool) {
	text, err := gallery.ReadFile("gallery/" + name + ".toml")
	return string(text), err == nil
}
