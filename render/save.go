package render

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/frondlab/frond/render/internal/pngfile"
	"github.com/frondlab/frond/render/internal/wholefile"
	"github.com/frondlab/frond/render/scene"
)

var writers = map[string]func(*Picture, io.Writer) error{
	".png": (*Picture).WritePNG,
	".npy": (*Picture).WriteNPY,
}

// CheckOutput reports, as a *scene.Error, why Save could not write to path. It
// changes no file, and lets a program fail before a long drawing.
func CheckOutput(path string) error {
	if writers[strings.ToLower(filepath.Ext(path))] == nil {
		return &scene.Error{Place: path, Err: errors.New("the name must end in .png or .npy, which gives the format")}
	}
	if err := wholefile.Check(path); err != nil {
		return &scene.Error{Place: path, Err: fmt.Errorf("cannot write: %w", err)}
	}
	return nil
}

// Save writes the picture in the format of path's extension. The file appears
// whole or not at all.
func (p *Picture) Save(path string) error {
	if err := CheckOutput(path); err != nil {
		return err
	}
	write := writers[strings.ToLower(filepath.Ext(path))]
	if err := wholefile.Write(path, func(w io.Writer) error { return write(p, w) }); err != nil {
		return fmt.Errorf("%s: cannot write: %w", path, err)
	}
	return nil
}

// WritePNG writes the picture with its scene, which scene.Load reads back.
func (p *Picture) WritePNG(w io.Writer) error {
	return pngfile.Write(w, p.drawing().Image, p.drawing().Scene)
}

// WriteNPY writes each Value of the plot as a NumPy array of float64, row 0 on
// top. Float32 could not hold the masses of a deep zoom.
func (p *Picture) WriteNPY(w io.Writer) error {
	const magic, align = "\x93NUMPY\x01\x00", 64
	size := p.Plot().Size()
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %d), }", size.Y, size.X)
	header += strings.Repeat(" ", align-1-(len(magic)+2+len(header))%align) + "\n"
	row := append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(header))), header...)
	for y := range size.Y {
		for x := range size.X {
			row = binary.LittleEndian.AppendUint64(row, math.Float64bits(p.Value(x, y)))
		}
		if _, err := w.Write(row); err != nil {
			return err
		}
		row = row[:0]
	}
	return nil
}
