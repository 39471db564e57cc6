package formats

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/plan"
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

// WritePLY writes the points that WriteCSV would, with their colours. A flat picture has z = 0.
// The header gives their number, so they are played twice.
func WritePLY(ctx context.Context, w io.Writer, d *engine.Drawing) (count uint64, err error) {
	size := d.Plot.Size()
	for _, p := range d.Plan.Layers() {
		p.EachPoint(size, d.View.Seed, func(plan.Point) bool {
			count++
			return ctx.Err() == nil
		})
	}
	if _, err = fmt.Fprintf(w, plyHeader, count); err != nil {
		return 0, err
	}
	along := func(from, to *big.Rat, pixels int) func(float64) float64 {
		start, _ := from.Float64()
		length, _ := new(big.Rat).Sub(to, from).Float64()
		return func(at float64) float64 { return start + length*at/float64(pixels) }
	}
	window := d.View.Window
	x, y := along(window.X0, window.X1, size.X), along(window.Y1, window.Y0, size.Y)
	var record []byte
	for layer, p := range d.Plan.Layers() {
		p.EachPoint(size, d.View.Seed, func(at plan.Point) bool {
			place, c := at.More, p.Copies[at.Rank]
			if !d.Subject.Space() {
				place = []float64{x(at.X), y(at.Y), 0}
			}
			colour := d.Colour(layer, c.Branch.Word(), c.Map)
			if d.Valued() {
				colour = d.Shades()[max(0, min(int(at.Shade), device.Shades-2))]
			} else if d.Sheet.RowColours != nil {
				colour = d.Sheet.RowColours[min(int(at.Y), size.Y-1)]
			}
			record = record[:0]
			for _, v := range place {
				record = binary.LittleEndian.AppendUint64(record, math.Float64bits(v))
			}
			if err = ctx.Err(); err == nil {
				_, err = w.Write(append(record, byte(colour>>16), byte(colour>>8), byte(colour)))
			}
			return err == nil
		})
		if err != nil {
			break
		}
	}
	return count, err
}
