package render_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// Each of the gasket's three maps has a third of the mass, and two of them lie in the lower half.
func ExamplePicture_Value() {
	s, err := scene.Parse("corner", []byte(`
kind = "affine"
maps = [[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5, 0, 0.5]]
view = {style = "density", bare = true, window = [0, 1, 0, 1], size = [64, 64]}`))
	if err != nil {
		log.Fatal(err)
	}
	picture, err := render.Draw(context.Background(), s)
	if err != nil {
		log.Fatal(err)
	}
	mass := 0.0
	for y := 32; y < 64; y++ {
		for x := range 64 {
			mass += picture.Value(x, y)
		}
	}
	fmt.Printf("%.2f\n", mass)
	// Output: 0.67
}

// A scene gives up its mathematics without being drawn.
func Example_values() {
	s, err := scene.Open("figure-2", [][2]string{{"set", "p=1/4"}}) // the parabola x(2 - x)
	if err != nil {
		log.Fatal(err)
	}
	subject, _, err := s.Build(0)
	if err != nil {
		log.Fatal(err)
	}
	f, err := subject.Function()
	if err != nil {
		log.Fatal(err)
	}
	v, err := f.At(big.NewRat(1, 3), interp.Query{Exact: true})
	fmt.Println(v.Y[0], err)
	// Output: 5/9 <nil>
}
