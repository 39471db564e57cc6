package write

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// npyChunk is how many numbers are written at a time: enough to make the calls cheap, and few
// enough to stay in the cache.
const npyChunk = 1 << 14

// NPYHeader begins a NumPy array of float64.
func NPYHeader(shape ...int) []byte {
	const magic, align = "\x93NUMPY\x01\x00", 64
	sides := strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", ")
	if len(shape) == 1 {
		sides += ","
	}
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%s), }", sides)
	header += strings.Repeat(" ", align-1-(len(magic)+2+len(header))%align) + "\n"
	start := binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(header)))
	return append(start, header...)
}

func writeNPY(ctx context.Context, out *Output, r *Raster) error { return out.Stream(ctx, r.WriteNPY) }

// WriteNPY writes the values as a NumPy array of float64. Float32 could not hold the masses of
// a deep zoom.
func (r *Raster) WriteNPY(w io.Writer) error {
	if _, err := w.Write(NPYHeader(r.PlotHeight, r.PlotWidth)); err != nil {
		return err
	}
	if r.HeldValues != nil {
		return r.writeHeldValues(w)
	}
	return r.writeBandValues(w)
}

func (r *Raster) writeBandValues(w io.Writer) error {
	in := make([]byte, 4*npyChunk)
	out := make([]byte, 8*npyChunk)
	for band, err := range r.Bands {
		if err != nil {
			return err
		}
		values := band.Values.Open()
		for left := band.Values.Length / 4; left > 0; left -= min(left, npyChunk) {
			count := int(min(left, npyChunk))
			if _, err := io.ReadFull(values, in[:4*count]); err != nil {
				return err
			}
			for i := range count {
				binary.LittleEndian.PutUint64(out[8*i:], math.Float64bits(r.value(in, i)))
			}
			if _, err := w.Write(out[:8*count]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *Raster) writeHeldValues(w io.Writer) error {
	out := make([]byte, 8*npyChunk)
	for chunk := range slices.Chunk(r.HeldValues, npyChunk) {
		widen(out, chunk, r.Unit)
		if _, err := w.Write(out[:8*len(chunk)]); err != nil {
			return err
		}
	}
	return nil
}

// widen writes each value times the unit as a little-endian float64.
func widen(out []byte, values []float32, unit float64) {
	for i, v := range values {
		binary.LittleEndian.PutUint64(out[8*i:8*i+8], math.Float64bits(float64(v)*unit))
	}
}
