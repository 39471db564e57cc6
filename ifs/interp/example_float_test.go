package interp_test

import (
	"fmt"
	"log"
	"math/big"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/frondlab/frond/ifs/interp"
)

// With a factor of 1/4 the function is x(2 - x), whose integral is 4/3.
func ExampleFunction_Float64() {
	r := big.NewRat
	maps, err := interp.Maps([][2]*big.Rat{{r(0, 1), r(0, 1)}, {r(1, 1), r(1, 1)}, {r(2, 1), r(0, 1)}}, r(1, 4))
	if err != nil {
		log.Fatal(err)
	}
	f, err := interp.OfMaps(maps)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f %v\n", f.Float64(0.3), f.Float64(3))
	fmt.Printf("%.6f\n", quad.Fixed(f.Float64, 0, 2, 8, nil, 0))
	// Output:
	// 0.510000 NaN
	// 1.333333
}
