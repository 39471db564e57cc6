package device

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// countWords counts the lanes of a block by the first two edges of their addresses.
func countWords(g *Game, c *Cloud, first, lanes uint32) map[[2]uint32]float64 {
	counts := map[[2]uint32]float64{}
	var address Address
	for lane := first; lane < first+lanes; lane++ {
		g.Decode(c, lane, &address)
		counts[[2]uint32(address.Edges[:2])]++
	}
	return counts
}

// A word's fractions are an interval, and a block has one point in each of its equal strata. So the
// count can be wrong only in the two strata that hold the interval's ends.
func TestAlignedBlocksHoldEachPartInProportion(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		chances := someChances(t, 6)
		cloud := Cloud{Count: 1 << 16, Seed: rapid.Uint32().Draw(t, "seed")}
		lanes := uint32(1) << rapid.IntRange(0, 11).Draw(t, "bits")
		first := lanes * rapid.Uint32Range(0, cloud.Count/lanes-1).Draw(t, "block")
		counts := countWords(gameOf(chances, 17), &cloud, first, lanes)
		for i, outer := range chances {
			for j, inner := range chances {
				got, want := counts[[2]uint32{uint32(i), uint32(j)}], outer*inner*float64(lanes)
				if math.Abs(got-want) >= 2 {
					t.Fatalf("the word %d%d has %v of %d points, want %.2f", i+1, j+1, got, lanes, want)
				}
			}
		}
	})
}

// Addresses go on past the 32 bits of a fraction, where the stream's bits have taken over.
func TestEveryPlaceInAnAddressHasTheRightChances(t *testing.T) {
	const lanes, places = 1 << 14, 30
	chances := []float64{0.1, 0.4, 0.2, 0.3}
	g := gameOf(chances, 128)
	for _, order := range []Order{Stratified, Random, Orbits} {
		var counts [places][4]float64
		var address Address
		for lane := range uint32(lanes) {
			g.Decode(&Cloud{Order: order, Seed: 7}, lane, &address)
			for place, edge := range address.Edges[:places] {
				counts[place][edge]++
			}
		}
		for place := range counts {
			for k, chance := range chances {
				if due := chance * lanes; math.Abs(counts[place][k]-due) > 5*math.Sqrt(due) {
					t.Errorf("order %d takes edge %d at place %d %v times, want %v", order, k, place, counts[place][k], due)
				}
			}
		}
	}
}

// With n equally likely words, χ² of independent points has mean n − 1 and variance 2(n − 1).
func TestRandomAddressesScatterAsIndependentOnesDo(t *testing.T) {
	const edges, each = 32, 16
	const words = edges * edges
	g := gameOf(slices.Repeat([]float64{1.0 / edges}, edges), 20)
	counts := countWords(g, &Cloud{Order: Random, Seed: 3}, 0, words*each)
	chiSquared := 0.0
	for word := range uint32(words) {
		off := counts[[2]uint32{word / edges, word % edges}] - each
		chiSquared += off * off / each
	}
	if math.Abs(chiSquared-(words-1)) > 5*math.Sqrt(2*(words-1)) {
		t.Errorf("χ² is %.0f, with %d degrees of freedom", chiSquared, words-1)
	}
}

func TestAnAddressIsAPathThatSpendsItsBudget(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := &Game{Budget: 12 * BitCost, StartBits: 5}
		for range 3 {
			edges := g.AddNode([]float64{0.25, 0.25, 0.25, 0.25})
			for k := range edges {
				edges[k].Source = rapid.Uint32Range(0, 2).Draw(t, "source")
			}
		}
		cloud := Cloud{Node: rapid.Uint32Range(0, 2).Draw(t, "node"), Seed: rapid.Uint32().Draw(t, "seed")}
		var address Address
		g.Decode(&cloud, rapid.Uint32().Draw(t, "lane"), &address)
		node := cloud.Node
		for _, edge := range address.Edges[:address.Length] {
			if edge/4 != node {
				t.Fatalf("edge %d is not of node %d", edge, node)
			}
			node = g.Edges[edge].Source
		}
		// Each edge costs two bits.
		if address.Length != 6 || address.Start>>g.StartBits != node {
			t.Fatalf("%d edges lead to node %d, and the start is %d", address.Length, node, address.Start)
		}
	})
}

func TestCloudsLeaveRoomForAVectorToReadPastThem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var s Sowing
		free := uint32(0)
		for _, count := range rapid.SliceOfN(rapid.Uint32Range(1, 100), 1, 5).Draw(t, "counts") {
			first := s.Add(Cloud{Count: count})
			// A vector of 8 may begin at the last point.
			if first < free || s.Size < int(first+count)+7 {
				t.Fatalf("a cloud of %d is at %d in a sowing of %d", count, first, s.Size)
			}
			free = first + count
		}
	})
}
