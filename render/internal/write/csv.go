package write

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/decimal"
)

// writeCSV writes a row for each point, with its address and its last map.
func writeCSV(ctx context.Context, out *Output, points *Points) error {
	columns, cells := csvCoordinates(points)
	return out.Stream(ctx, func(w io.Writer) error {
		if _, err := fmt.Fprintf(w, "%s,address,map\n", columns); err != nil {
			return err
		}
		for p := range points.All {
			if err := ctx.Err(); err != nil {
				return err
			}
			if _, err := fmt.Fprintf(w, "%s,%s,%d\n", cells(p), p.Address, p.Map+1); err != nil {
				return err
			}
		}
		return nil
	})
}

// csvCoordinates returns the names of the first columns, and a function that fills them.
func csvCoordinates(points *Points) (columns string, cells func(Point) string) {
	if points.InSpace {
		return "x,y,z", func(p Point) string {
			return fmt.Sprintf("%.9g,%.9g,%.9g", p.Position[0], p.Position[1], p.Position[2])
		}
	}
	x := decimalAxis(points.Window[0], points.Window[1], points.Size.X)
	y := decimalAxis(points.Window[3], points.Window[2], points.Size.Y)
	if points.Valued {
		return "x,y,value", func(p Point) string { return fmt.Sprintf("%s,%s,%.9g", x(p.X), y(p.Y), p.Value) }
	}
	return "x,y", func(p Point) string { return x(p.X) + "," + y(p.Y) }
}

// decimalAxis returns a function that writes the coordinate at a place on an axis, which is
// given in pixels. It is right to a ten-thousandth of a pixel at any zoom.
func decimalAxis(from, to *big.Rat, pixels int) func(at float64) string {
	pixel := new(big.Rat).Sub(to, from)
	pixel.Quo(pixel, big.NewRat(int64(pixels), 1))
	decimals := max(0, 4-int(math.Floor(decimal.Log10(pixel))))
	wholeDigits := int(max(0, decimal.Log10(from), decimal.Log10(to)))
	bits := uint(64 + 4*(decimals+wholeDigits))
	start := new(big.Float).SetPrec(bits).SetRat(from)
	step := new(big.Float).SetPrec(bits).SetRat(pixel)
	return func(at float64) string {
		v := new(big.Float).SetPrec(bits).SetFloat64(at)
		return v.Mul(v, step).Add(v, start).Text('f', decimals)
	}
}
