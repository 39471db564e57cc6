package device

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

// someChances sum to 1. Some may be 0, and the rest differ by up to a hundredfold.
func someChances(t *rapid.T, most int) []float64 {
	weights := rapid.SliceOfN(rapid.IntRange(0, 100), 2, most).Draw(t, "weights")
	weights[rapid.IntRange(0, len(weights)-1).Draw(t, "positive")]++
	sum := 0
	for _, weight := range weights {
		sum += weight
	}
	chances := make([]float64, len(weights))
	for k, weight := range weights {
		chances[k] = float64(weight) / float64(sum)
	}
	return chances
}

// gameOf has one node, and addresses of so many bits.
func gameOf(chances []float64, addressBits uint32) *Game {
	g := &Game{Budget: addressBits * BitCost, StartBits: 4}
	g.AddNode(chances)
	return g
}

// firstFraction finds by bisection the least fraction that chooses an edge or a later one.
func firstFraction(g *Game, node, edge uint32) uint64 {
	low, high := uint64(0), uint64(1<<32)
	for low < high {
		middle := (low + high) / 2
		if g.Choose(node, uint32(middle)) >= edge {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

func TestEachEdgeOwnsItsShareOfTheFractions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := gameOf(someChances(t, 5), 16)
		first, chances := uint32(len(g.Edges)), someChances(t, 40)
		g.AddNode(chances)
		for k, chance := range chances {
			edge := first + uint32(k)
			owned := firstFraction(g, 1, edge+1) - firstFraction(g, 1, edge)
			if math.Abs(float64(owned)-chance*(1<<32)) > 2 || chance == 0 && owned > 0 {
				t.Fatalf("edge %d owns %d fractions, and has chance %v", k, owned, chance)
			}
		}
	})
}

// What is left of a fraction is its place within the edge's interval.
func TestTheRestOfAFractionFillsTheWholeRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		chances := someChances(t, 40)
		g := gameOf(chances, 16)
		fraction := rapid.Uint32().Draw(t, "fraction")
		chosen := g.Choose(0, fraction)
		before := 0.0
		for _, chance := range chances[:chosen] {
			before += chance
		}
		want := (float64(fraction)/(1<<32) - before) / chances[chosen]
		got := float64(g.Edges[chosen].Rest(fraction, rapid.Uint32().Draw(t, "random"))) / (1 << 32)
		if math.Abs(got-want) > 8/(chances[chosen]*(1<<32)) {
			t.Fatalf("edge %d leaves %v, want %v", chosen, got, want)
		}
	})
}
