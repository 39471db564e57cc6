package scene_test

import (
	"fmt"
	"image"
	"log"
	"math/big"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/scene"
)

// With a scaling factor of 1/4, the function through these points is the parabola x(2 − x).
func ExampleNew() {
	s, err := scene.New("parabola", scene.Interpolation[float64]{
		Points: [][]float64{{0, 0}, {1, 1}, {2, 0}},
		Scale:  []float64{0.25},
	}, scene.Options{Depth: new(3), Size: image.Pt(800, 600)})
	if err != nil {
		log.Fatal(err)
	}
	subject, view, err := s.Build(0)
	if err != nil {
		log.Fatal(err)
	}
	f, err := subject.Function()
	if err != nil {
		log.Fatal(err)
	}
	v, err := f.At(big.NewRat(1, 3), interp.Query{Exact: true})
	fmt.Println(v.Y[0], view.Depth, view.Width, err)
	// Output: 5/9 3 800 <nil>
}

// Rational numbers stay exact.
func ExampleScene_TOML() {
	s, err := scene.New("line", scene.Polynomial[*big.Rat]{
		Coefficients: []*big.Rat{big.NewRat(1, 3), big.NewRat(5, 2)},
	}, scene.Options{Title: "A line"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", s.TOML())
	// Output:
	// version = 1
	// kind = "polynomial"
	// coefficients = ["1/3", 2.5]
	//
	// [view]
	// title = "A line"
}

// A fault names the field that has it.
func ExampleScene_Apply() {
	s, err := scene.Load("fern")
	if err != nil {
		log.Fatal(err)
	}
	if err := s.Apply(scene.Options{Style: scene.Density, Gamma: 20}); err != nil {
		log.Fatal(err)
	}
	_, _, err = s.Build(0)
	fmt.Println(err)
	// Output: Options.Gamma: expected a number from 0.1 to 10, but found "20"
}
