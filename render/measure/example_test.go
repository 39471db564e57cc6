package measure_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/measure"
	"github.com/frondlab/frond/render/scene"
)

func ExampleEvaluator_At() {
	s, err := scene.New("parabola", scene.Interpolation[float64]{
		Points: [][]float64{{0, 0}, {1, 1}, {2, 0}},
		Scale:  []float64{0.25}, // which gives x(2 - x)
	}, scene.Options{})
	if err != nil {
		log.Fatal(err)
	}
	e, err := measure.NewEvaluator(s, measure.Options{Places: 20})
	if err != nil {
		log.Fatal(err)
	}
	for p, err := range e.At(context.Background(), "1/3", "sqrt(2)") {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(p.Y[0])
	}
	// Output:
	// 0.55555555555555555556
	// 0.8284271247461900976
}

// Outside its interval a function has a value for each continuation.
func ExampleOptions_branches() {
	s, err := scene.Load("figure-2")
	if err != nil {
		log.Fatal(err)
	}
	if err := s.Apply(scene.Options{Depth: new(3)}); err != nil {
		log.Fatal(err)
	}
	e, err := measure.NewEvaluator(s, measure.Options{Branches: true, Exact: true})
	if err != nil {
		log.Fatal(err)
	}
	for p, err := range e.At(context.Background(), "3") {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(p.Y[0], p.Probability, p.Word.Text(e.Letters()))
	}
	// Output:
	// -7/3 1/2 1
	// -11/9 1/4 21
	// 17/27 1/8 221
}

// The parabola x(2 - x) is its own continuation, and its integral from 0 to 4 is -16/3.
func ExampleEvaluator_Func() {
	s, err := scene.New("parabola", scene.Interpolation[float64]{
		Points: [][]float64{{0, 0}, {1, 1}, {2, 0}},
		Scale:  []float64{0.25},
	}, scene.Options{Address: &ifs.Address{Period: ifs.Word{0}}}) // map 1 for ever
	if err != nil {
		log.Fatal(err)
	}
	e, err := measure.NewEvaluator(s, measure.Options{})
	if err != nil {
		log.Fatal(err)
	}
	f, err := e.Func()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f %.6f\n", f(5), quad.Fixed(f, 0, 4, 8, nil, 0))
	// Output: -15.000000 -5.333333
}

func ExampleDescribe() {
	s, err := scene.Load("figure-6")
	if err != nil {
		log.Fatal(err)
	}
	facts, err := measure.Describe(context.Background(), s)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(facts.Maps[3])
	fmt.Printf("dimension %.3f, integral %v\n", facts.Dimension, facts.Integral.Exact)
	// Output:
	// (0.25*x + 0.75, -0.35*x + 0.45*y + 0.4875)
	// dimension 1.463, integral 1/4
}
