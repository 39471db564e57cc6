package formats

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/engine"
)

// WriteCSV writes the points of a plan of density that fall in the window, each with the
// shortest word that reaches it and its last map. It returns how many there were.
func WriteCSV(ctx context.Context, w io.Writer, d *engine.Drawing) (count uint64, err error) {
	window, size := d.View.Window, d.Plot.Size()
	x, y := coordinate(window.X0, window.X1, size.X), coordinate(window.Y1, window.Y0, size.Y)
	words := make([]string, len(d.Plan.Copies))
	for i, c := range d.Plan.Copies {
		words[i] = c.Branch.Word().Text(d.System.Len())
	}
	if _, err = io.WriteString(w, "x,y,address,map\n"); err != nil {
		return 0, err
	}
	d.Plan.EachPoint(size, d.View.Seed, func(across, down float64, rank uint32) bool {
		if err = ctx.Err(); err == nil {
			_, err = fmt.Fprintf(w, "%s,%s,%s,%d\n", x(across), y(down), words[rank], d.Plan.Copies[rank].Map+1)
		}
		count++
		return err == nil
	})
	return count, err
}

// coordinate writes the number at a pixel of an axis, to a ten-thousandth of the pixel.
func coordinate(from, to *big.Rat, pixels int) func(at float64) string {
	step := new(big.Rat).Sub(to, from)
	step.Quo(step, big.NewRat(int64(pixels), 1))
	digits := max(0, 4-int(math.Floor(decimal.Log10(step))))
	bits := uint(64 + 4*(digits+int(max(0, decimal.Log10(from), decimal.Log10(to)))))
	start, each := new(big.Float).SetPrec(bits).SetRat(from), new(big.Float).SetPrec(bits).SetRat(step)
	return func(at float64) string {
		v := new(big.Float).SetPrec(bits).SetFloat64(at)
		return v.Mul(v, each).Add(v, start).Text('f', digits)
	}
}
