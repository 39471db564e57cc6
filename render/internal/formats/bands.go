// Package formats writes pictures and films as files.
//
// A picture reaches its file as bands of compressed rows, which are the same for every
// raster format. They are also what shards and resume files store.
package formats

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"math"

	"github.com/frondlab/frond/render/internal/deflated"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/pngfile"
)

// A Layout describes a picture's bands. It is stored in part files.
type Layout struct {
	pngfile.Header
	// Pixels is set if the bands have pixels.
	Pixels bool `json:"pixels"`
	// Values is "mass" or "coverage", if the bands have a number for each pixel of the
	// plot. They are multiplied by Unit.
	Values     string  `json:"values"`
	Unit       float64 `json:"unit"`
	PlotWidth  int     `json:"plot_width"`
	PlotHeight int     `json:"plot_height"`
}

// LayoutOf describes a drawing's bands.
func LayoutOf(d *engine.Drawing, pixels, values bool) *Layout {
	f := d.View.Figure
	l := &Layout{
		Header: pngfile.Header{Width: d.View.Width, Height: d.View.Height, Bits: f.Bits, Alpha: f.Background.A == 0, DPI: f.DPI, Scene: string(d.Scene)},
		Pixels: pixels, Unit: min(d.Unit, math.MaxFloat64), PlotWidth: d.Plot.Dx(), PlotHeight: d.Plot.Dy(),
	}
	if values {
		l.Values = map[string]string{"ink": "coverage", "density": "mass"}[string(d.View.Style)]
	}
	return l
}

// A Band is some rows of a picture: as in a PNG, and as little-endian float32.
type Band struct {
	Pixels, Values deflated.Run
}

// Bands yields a picture's bands from the top, and stops at an error.
type Bands = iter.Seq2[Band, error]

// Encode compresses the rows that were drawn last.
func (l *Layout) Encode(d *engine.Drawing) Band {
	b := Band{deflated.Empty, deflated.Empty}
	if l.Pixels {
		b.Pixels = l.Deflate(d.Picture.Pix, d.Picture.Stride, d.Picture.Rect.Dy())
	}
	if l.Values != "" {
		b.Values = deflated.Rows(d.Sheet.Rect.Dy(), 4*l.PlotWidth, func(y int, to []byte) {
			for x, v := range d.Sheet.Values[y*l.PlotWidth:][:l.PlotWidth] {
				binary.LittleEndian.PutUint32(to[4*x:], math.Float32bits(v))
			}
		})
	}
	return b
}

// runHead is the length of what comes before a run's data.
const runHead = 20

// Bytes writes each run as its Adler-32, its two lengths and its data.
func (b Band) Bytes() []byte {
	head := func(r deflated.Run) []byte {
		out := binary.BigEndian.AppendUint32(nil, r.Adler)
		out = binary.BigEndian.AppendUint64(out, r.Length)
		return binary.BigEndian.AppendUint64(out, uint64(len(r.Data)))
	}
	return bytes.Join([][]byte{head(b.Pixels), b.Pixels.Data, head(b.Values), b.Values.Data}, nil)
}

// ParseBand undoes Bytes.
func ParseBand(data []byte) (b Band, err error) {
	for _, r := range []*deflated.Run{&b.Pixels, &b.Values} {
		if len(data) < runHead || binary.BigEndian.Uint64(data[12:]) > uint64(len(data)-runHead) {
			return b, errors.New("a band is damaged")
		}
		end := runHead + int(binary.BigEndian.Uint64(data[12:]))
		*r, data = deflated.Run{Adler: binary.BigEndian.Uint32(data), Length: binary.BigEndian.Uint64(data[4:]), Data: data[runHead:end]}, data[end:]
	}
	return b, nil
}

// WritePNG joins the bands without opening them.
func (l *Layout) WritePNG(w io.Writer, bands Bands) error {
	out := pngfile.NewWriter(w, &l.Header)
	for band, err := range bands {
		if err == nil {
			err = out.Add(band.Pixels)
		}
		if err != nil {
			return err
		}
	}
	return out.Close()
}

func (l *Layout) value(row []byte, x int) float64 {
	return float64(math.Float32frombits(binary.LittleEndian.Uint32(row[4*x:]))) * l.Unit
}
