// Package write writes pictures, films and scenes as files, with one source file for each format.
//
// A writer takes plain values, of one of six types: [Raster], [Page], [Points], [Maps], [Film],
// or the text of a scene. To add a format, write a function that takes one of them, and give it
// a row in the table below. The verbs, their help and their errors follow the table.
package write

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
)

// All lists every format, in the order in which help names them.
var All = Formats{
	{Extension: ".png", Writer: RasterWriter(writePNG), Needs: Pixels},
	{Extension: ".npy", Writer: RasterWriter(writeNPY), Needs: Values},
	{Extension: ".exr", Writer: RasterWriter(writeEXR), Needs: Pixels | SixteenBits | Values},
	{Extension: ".pdf", Writer: PageWriter(writePDF)},
	{Extension: ".svg", Writer: PageWriter(writeSVG)},
	{Extension: ".csv", Writer: PointsWriter(writeCSV)},
	{Extension: ".ply", Writer: PointsWriter(writePLY)},
	{Extension: ".toml", Writer: SceneWriter(writeTOML)},
	{Extension: ".ifs", Writer: MapsWriter(writeIFS)},
	{Extension: ".flame", Writer: MapsWriter(writeFlame)},

	{Extension: ".gif", Writer: FilmWriter(writeGIF)},
	{Extension: ".mp4", Writer: FilmWriter(writeMP4), Needs: FFmpeg},
	{Extension: ".webm", Writer: FilmWriter(writeWebM), Needs: FFmpeg},
	{Extension: ".png", Writer: FilmWriter(writeFrames)},
}

// A Format is a row of the table.
type Format struct {
	// Extension is in lower case, with its dot.
	Extension string
	Writer    Writer
	Needs     Needs
}

// A Writer is a function that writes one format. Its type says what it must be given.
type Writer interface{ isWriter() }

type (
	// A RasterWriter takes rows of pixels or of values. Its pictures may be of any size,
	// resumed and sharded.
	RasterWriter func(context.Context, *Output, *Raster) error
	// A PageWriter takes paths, text and an image.
	PageWriter func(context.Context, *Output, *Page) error
	// A PointsWriter takes points of the measure.
	PointsWriter func(context.Context, *Output, *Points) error
	// A SceneWriter takes a scene as TOML.
	SceneWriter func(context.Context, *Output, []byte) error
	// A MapsWriter takes a system of affine maps.
	MapsWriter func(context.Context, *Output, *Maps) error
	// A FilmWriter takes frames.
	FilmWriter func(context.Context, *Output, *Film) error
)

func (RasterWriter) isWriter() {}
func (PageWriter) isWriter()   {}
func (PointsWriter) isWriter() {}
func (SceneWriter) isWriter()  {}
func (MapsWriter) isWriter()   {}
func (FilmWriter) isWriter()   {}

// Needs is what a format needs, beyond what its writer's type says.
type Needs uint

const (
	// Pixels are the colours of a raster.
	Pixels Needs = 1 << iota
	// SixteenBits is the depth of each channel of those.
	SixteenBits
	// Values are the mass or coverage of each pixel. Only a bare picture has them, so a
	// format that needs them and no pixels is always drawn bare.
	Values
	// FFmpeg is that program.
	FFmpeg
)

// Has reports whether need is among the needs.
func (n Needs) Has(need Needs) bool { return n&need != 0 }

// Check reports a program that the format needs and that is not installed.
func (f Format) Check() error {
	if !f.Needs.Has(FFmpeg) {
		return nil
	}
	_, err := findFFmpeg()
	return err
}

// Formats are some rows of the table.
type Formats []Format

// Of returns the formats whose writers have type W.
func Of[W Writer]() Formats { return All.without(func(f Format) bool { return !is[W](f) }) }

// Stills returns the formats that are not films.
func Stills() Formats { return All.without(is[FilmWriter]) }

func is[W Writer](f Format) bool {
	_, ok := f.Writer.(W)
	return ok
}

func (formats Formats) without(unwanted func(Format) bool) Formats {
	return slices.DeleteFunc(slices.Clone(formats), unwanted)
}

// Find returns the format that a file's name asks for.
func (formats Formats) Find(path string) (Format, bool) {
	for _, f := range formats {
		if strings.EqualFold(f.Extension, filepath.Ext(path)) {
			return f, true
		}
	}
	return Format{}, false
}

// String lists the extensions, as in ".png, .npy or .exr".
func (formats Formats) String() string {
	var list strings.Builder
	for i, f := range formats {
		switch i {
		case 0:
		case len(formats) - 1:
			list.WriteString(" or ")
		default:
			list.WriteString(", ")
		}
		list.WriteString(f.Extension)
	}
	return list.String()
}
