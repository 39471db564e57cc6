package write

import (
	"bytes"
	"encoding/binary"
	"errors"
	"iter"
	"math"

	"github.com/frondlab/frond/render/internal/deflated"
	"github.com/frondlab/frond/render/internal/pngfile"
)

// A Raster is a picture as bands of compressed rows. The bands are the same for every raster
// format, and are also what shards and resume files store.
type Raster struct {
	*Layout
	// Bands yields the bands from the top, and stops at an error.
	Bands iter.Seq2[Band, error]
	// HeldValues, unless nil, are all the values of the plot. They spare a writer that needs
	// no pixels from having the bands compressed.
	HeldValues []float32
}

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

// A Band is some rows of a picture: pixels as in a PNG, and values as little-endian float32.
type Band struct {
	Pixels, Values deflated.Run
}

// Rows are a band before it is compressed.
type Rows struct {
	// Pix holds Height rows of RGBA pixels, Stride bytes apart.
	Pix            []byte
	Stride, Height int
	// Values holds the PlotHeight rows of the plot that lie in the band.
	Values     []float32
	PlotHeight int
}

// Encode compresses what the layout keeps of some rows.
func (l *Layout) Encode(rows Rows) Band {
	band := Band{Pixels: deflated.Empty, Values: deflated.Empty}
	if l.Pixels {
		band.Pixels = l.Deflate(rows.Pix, rows.Stride, rows.Height)
	}
	if l.Values != "" {
		band.Values = deflated.Rows(rows.PlotHeight, 4*l.PlotWidth, func(y int, to []byte) {
			for x, v := range rows.Values[y*l.PlotWidth:][:l.PlotWidth] {
				binary.LittleEndian.PutUint32(to[4*x:], math.Float32bits(v))
			}
		})
	}
	return band
}

// value returns the mass or coverage at x in an inflated row of values.
func (l *Layout) value(row []byte, x int) float64 {
	return float64(math.Float32frombits(binary.LittleEndian.Uint32(row[4*x:]))) * l.Unit
}

// runHead is the length of what comes before a run's data.
const runHead = 20

// Bytes writes each run as its Adler-32, its lengths before and after compression, and its data.
func (b Band) Bytes() []byte {
	head := func(r deflated.Run) []byte {
		out := binary.BigEndian.AppendUint32(nil, r.Adler)
		out = binary.BigEndian.AppendUint64(out, r.Length)
		return binary.BigEndian.AppendUint64(out, uint64(len(r.Data)))
	}
	return bytes.Join([][]byte{head(b.Pixels), b.Pixels.Data, head(b.Values), b.Values.Data}, nil)
}

// ParseBand undoes Bytes.
func ParseBand(data []byte) (Band, error) {
	var band Band
	for _, run := range []*deflated.Run{&band.Pixels, &band.Values} {
		if len(data) < runHead || binary.BigEndian.Uint64(data[12:]) > uint64(len(data)-runHead) {
			return band, errors.New("a band is damaged")
		}
		end := runHead + int(binary.BigEndian.Uint64(data[12:]))
		run.Adler = binary.BigEndian.Uint32(data)
		run.Length = binary.BigEndian.Uint64(data[4:])
		run.Data = data[runHead:end]
		data = data[end:]
	}
	return band, nil
}
