package scene

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed gallery/*.toml
var gallery embed.FS

// Gallery lists the names of the built-in scenes, in order.
func Gallery() []string {
	files, _ := fs.Glob(gallery, "gallery/*.toml") // fails only on a bad pattern
	for i, file := range files {
		files[i] = strings.TrimSuffix(strings.TrimPrefix(file, "gallery/"), ".toml")
	}
	return files
}

// GalleryText returns the file of a built-in scene. Its first line is a comment
// that says what it shows.
func GalleryText(name string) (string, bool) {
	text, err := gallery.ReadFile("gallery/" + name + ".toml")
	return string(text), err == nil
}
