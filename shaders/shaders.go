// Package shaders holds frond's GLSL, one file a stage. The files are parts of
// programs that the renderer assembles; their names and contents may change.
package shaders

import "embed"

//go:embed *.glsl *.comp *.vert *.frag
var files embed.FS

// Source returns the text of one shader file.
func Source(name string) (string, error) {
	text, err := files.ReadFile(name)
	return string(text), err
}
