package collage_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/frondlab/frond/ifs/collage"
)

func ExampleFunction() {
	g := func(x float64) float64 { return math.Sin(math.Pi * x) }
	f, err := collage.Function(context.Background(), g, 0, 1, collage.Options{Scale: []float64{0.5}, Compare: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: collage %.6f, Ritz %.6f\n", f.Layout, f.Error, f.RitzError)
	// Output: pairs: collage 0.062849, Ritz 0.062768
}

// The solution of -u″ = 1 is a parabola, which is a fractal function.
func ExamplePoisson() {
	f, err := collage.Poisson(context.Background(), func(float64) float64 { return 1 }, 0, 1, 0, 0, collage.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("factor %.4f, points %.5f\n", f.Cells[0].Scale, f.Points[1:4])
	// Output: factor 0.0625, points [[0.25000 0.09375] [0.50000 0.12500] [0.75000 0.09375]]
}
