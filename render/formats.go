package render

import (
	"fmt"

	"github.com/frondlab/frond/render/internal/write"
	"github.com/frondlab/frond/render/internal/write/wholefile"
	"github.com/frondlab/frond/render/scene"
)

// Formats lists the extensions that each function takes, in words for a program's help, such as
// ".png, .npy or .exr". Save takes the stills, and Animate the films. Picture.Save takes the
// rasters, and Merge the rasters or the films.
func Formats() (stills, rasters, films string) {
	return write.Stills().String(), write.Of[write.RasterWriter]().String(), write.Of[write.FilmWriter]().String()
}

// formatFor returns the format that path asks for, which must be one of those allowed. It also
// reports why the file could not be written, so call it before a long drawing.
func formatFor(path string, allowed write.Formats) (write.Format, error) {
	format, ok := allowed.Find(path)
	if !ok {
		return format, &scene.Error{Place: path, Err: fmt.Errorf("the name must end in %s, which gives the format", allowed)}
	}
	if err := checkWritable(path); err != nil {
		return format, err
	}
	return format, format.Check()
}

func checkWritable(path string) error {
	if err := wholefile.Check(path); err != nil {
		return &scene.Error{Place: path, Err: fmt.Errorf("cannot write: %w", err)}
	}
	return nil
}

func cannotWrite(path string, err error) error { return write.Failure(path, err) }
