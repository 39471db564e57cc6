package ifs

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOuterImagesHaveTheHullOfAllImages(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		count := manyMaps + random.IntN(200)
		maps := make([]floatMap, count)
		height := 0.0
		for n := range maps {
			v := make([]float64, 6)
			for i := range v {
				v[i] = random.Float64() - 0.5
			}
			// A third are any maps, a third make a rough graph, and a third a smooth one.
			if seed%3 > 0 {
				if seed%3 == 2 {
					v[3] = math.Cos(7*float64(n)/float64(count)) / float64(count)
					v[4] = 0.3
				}
				v[0] = 1 / float64(count)
				v[1] = 0
				v[2] = float64(n) / float64(count)
				v[5] = height
				height += v[3]
			}
			maps[n] = floatMap{dim: 2, v: v}
		}
		polygon := convexHull(cyclePoints(maps))
		for round := range 2 {
			all := images(maps, polygon)
			outer := outerImages(maps, polygon)
			if seed%3 > 0 && len(outer) > len(all)/2 {
				t.Errorf("seed %d, round %d: %d of %d images were kept", seed, round, len(outer), len(all))
			}
			polygon = convexHull(all)
			if got := convexHull(outer); !slices.Equal(got, polygon) {
				t.Fatalf("seed %d, round %d: the hull is %v, but should be %v", seed, round, got, polygon)
			}
		}
	}
}
