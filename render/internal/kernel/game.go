package kernel

import (
	"math"
	"math/bits"
)

// RegisterMaps is the most maps that a kernel holds in registers.
const RegisterMaps = 8

// A Map is one affine map and its entry in the table of chances.
//
// It is Map in shaders/game.glsl, laid out alike as std140 and std430.
type Map struct {
	Linear [4]float32 // by rows
	Offset [2]float32
	// With at most RegisterMaps maps, a random word chooses the last map whose
	// Limit it reaches. With more, the word times the number of maps has a high
	// half that names a map, which is kept if the low half is under its Limit
	// and otherwise replaced by its Alias.
	Limit uint32
	Alias uint32
}

// A Game is what all the jobs of a picture share.
type Game struct {
	Maps   []Map
	Starts [][2]float32 // 2^StartBits points of the attractor
	// Machine, if set, is played in place of the maps.
	Machine *Machine
}

// Choose returns the map that a random word picks.
func (g *Game) Choose(state uint32) uint32 {
	maps := g.Maps
	if len(maps) <= RegisterMaps {
		// Limits never fall, so the last one reached is the number reached.
		var choice uint64
		for n := 1; n < len(maps); n++ {
			choice += (uint64(maps[n].Limit) - uint64(state) - 1) >> 63
		}
		return uint32(choice)
	}
	column, height := bits.Mul32(state, uint32(len(maps)))
	choice := maps[column].Alias
	if height < maps[column].Limit {
		choice = column
	}
	return choice
}

// SetChances fills in Limit and Alias from weights that sum to 1.
func (g *Game) SetChances(weights []float64) {
	if len(weights) > RegisterMaps {
		g.setAliases(weights)
		return
	}
	sum := 0.0
	for n, w := range weights {
		g.Maps[n].Limit = fraction(sum)
		sum += w
	}
}

// setAliases builds Walker's alias table: each column is topped up to the mean
// from one that stands above it.
func (g *Game) setAliases(weights []float64) {
	height := make([]float64, len(weights))
	var short, tall []int
	file := func(n int) {
		if height[n] < 1 {
			short = append(short, n)
		} else {
			tall = append(tall, n)
		}
	}
	for n, w := range weights {
		height[n] = w * float64(len(weights))
		g.Maps[n].Limit, g.Maps[n].Alias = math.MaxUint32, uint32(n)
		file(n)
	}
	for len(short) > 0 && len(tall) > 0 {
		s, t := short[len(short)-1], tall[len(tall)-1]
		short, tall = short[:len(short)-1], tall[:len(tall)-1]
		g.Maps[s].Limit, g.Maps[s].Alias = fraction(height[s]), uint32(t)
		height[t] -= 1 - height[s]
		file(t)
	}
}

func fraction(p float64) uint32 {
	return uint32(min(math.Round(p*(1<<32)), math.MaxUint32))
}
