package interp_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
)

// With a factor of 1/4 the function is x(2 - x), and so is every continuation.
func Example_continuation() {
	r := big.NewRat
	maps, err := interp.Maps([][2]*big.Rat{{r(0, 1), r(0, 1)}, {r(1, 1), r(1, 1)}, {r(2, 1), r(0, 1)}}, r(1, 4))
	if err != nil {
		log.Fatal(err)
	}
	f, err := interp.OfMaps(maps)
	if err != nil {
		log.Fatal(err)
	}
	along := ifs.Address{Period: ifs.Word{0}} // map 1 for ever
	v, err := f.At(r(5, 1), interp.Query{Along: along, Places: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v.Y[0].FloatString(3))
	// Output: -15.000
}
