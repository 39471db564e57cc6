package write

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/big"
)

const plyHeader = `ply
format binary_little_endian 1.0
comment made by frond
element vertex %d
property double x
property double y
property double z
property uchar red
property uchar green
property uchar blue
end_header
`

// writePLY writes the points with their colours. A flat picture has z = 0.
func writePLY(ctx context.Context, out *Output, points *Points) error {
	// The header gives the number of points, so they are played twice.
	var count uint64
	for range points.All {
		if err := ctx.Err(); err != nil {
			return err
		}
		count++
	}
	x := floatAxis(points.Window[0], points.Window[1], points.Size.X)
	y := floatAxis(points.Window[3], points.Window[2], points.Size.Y)
	return out.Stream(ctx, func(w io.Writer) error {
		if _, err := fmt.Fprintf(w, plyHeader, count); err != nil {
			return err
		}
		var record []byte
		for p := range points.All {
			if err := ctx.Err(); err != nil {
				return err
			}
			if !points.InSpace {
				p.Position = [3]float64{x(p.X), y(p.Y), 0}
			}
			record = record[:0]
			for _, v := range p.Position {
				record = binary.LittleEndian.AppendUint64(record, math.Float64bits(v))
			}
			record = append(record, byte(p.Colour>>16), byte(p.Colour>>8), byte(p.Colour))
			if _, err := w.Write(record); err != nil {
				return err
			}
		}
		return nil
	})
}

// floatAxis returns a function from a place on an axis, in pixels, to its coordinate.
func floatAxis(from, to *big.Rat, pixels int) func(at float64) float64 {
	start, _ := from.Float64()
	length, _ := new(big.Rat).Sub(to, from).Float64()
	return func(at float64) float64 { return start + length*at/float64(pixels) }
}
