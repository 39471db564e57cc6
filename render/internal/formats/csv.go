package formats

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/plan"
)

// WriteCSV writes the points of a plan of density that fall in the window, each with the
// shortest word that reaches it and its last map. It returns how many there were.
func WriteCSV(ctx context.Context, w io.Writer, d *engine.Drawing) (count uint64, err error) {
	window, size := d.View.Window, d.Plot.Size()
	x, y := coordinate(window.X0, window.X1, size.X), coordinate(window.Y1, window.Y0, size.Y)
	header, valued := "x,y,address,map\n", d.Subject[0].Field != nil && d.Subject[0].Value > 0 && len(d.Subject) == 1
	if d.Subject.Space() {
		header = "x,y,z,address,map\n"
	} else if valued {
		header = "x,y,value,address,map\n"
	}
	if _, err = io.WriteString(w, header); err != nil {
		return 0, err
	}
	for layer, p := range d.Plan.Layers() {
		words := make([]string, len(p.Copies))
		for i, c := range p.Copies {
			words[i] = c.Branch.Word().Text(d.Subject[layer].Letters)
		}
		p.EachPoint(size, d.View.Seed, func(at plan.Point) bool {
			var place string
			if d.Subject.Space() {
				place = fmt.Sprintf("%.9g,%.9g,%.9g", at.More[0], at.More[1], at.More[2])
			} else if place = x(at.X) + "," + y(at.Y); valued {
				place += fmt.Sprintf(",%.9g", at.More[2])
			}
			if err = cmp.Or(err, ctx.Err()); err == nil {
				_, err = fmt.Fprintf(w, "%s,%s,%d\n", place, words[at.Rank], p.Copies[at.Rank].Map+1)
			}
			count++
			return err == nil
		})
	}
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
