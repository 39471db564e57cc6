package reference

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

type weigher struct {
	*Plane
	depositor
	grain  float64
	pool   [][2]float64 // points drawn from the attractor's measure
	random *rand.Rand
}

// Mass finds the measure in square blocks of pixels: the mean over all words of
// the measure that gives G mass 1. It subdivides until a part lies in one block,
// or is lighter than grain.
func (r *Plane) Mass(block int, grain float64, deposit func(Deposit)) error {
	w := weigher{Plane: r, grain: grain, random: rand.New(rand.NewPCG(7, 7))}
	w.depositor = depositor{size: r.Size, block: float64(block), deposit: deposit}
	r.play(&part{m: matrix{a: 1, d: 1}}, 1<<18, func(x, y float64) { w.pool = append(w.pool, [2]float64{x, y}) })
	for i := range r.parts {
		p := &r.parts[i]
		w.depositor.owner = r.owner(p)
		mass := math.Exp(p.logMass)
		if r.sure {
			w.subdivide(&p.m, mass)
		} else if points := int(min(math.Ceil(mass/grain), maxVisits)); points > 0 && !r.spent(points) {
			r.play(p, points, func(x, y float64) { w.put(x, y, mass/float64(points), mass/float64(points)) })
		}
	}
	return r.err()
}

// TotalMass estimates the mass in the picture, to a few parts in a thousand.
func (r *Plane) TotalMass() (float64, error) {
	total := 0.0
	for _, p := range r.parts {
		total += math.Exp(p.logMass)
	}
	return totalMass(r, total, r.Size)
}

func (w *weigher) subdivide(m *matrix, mass float64) {
	b := m.bounds().grown(edgeDoubt, edgeDoubt)
	if w.spent(1) || mass == 0 || !b.meets(&w.Picture, 0) || w.putBox(b, mass) {
		return
	}
	if mass < w.grain {
		p := w.pool[w.random.IntN(len(w.pool))]
		x, y := m.apply(p[0], p[1])
		w.put(x, y, mass, mass)
		return
	}
	for n := range w.rounded {
		part := m.after(&w.rounded[n])
		w.subdivide(&part, mass*w.weights[n])
	}
}

// play plays the plain chaos game through a part's matrix.
func (r *Plane) play(p *part, points int, plot func(x, y float64)) {
	choose := distuv.NewCategorical(r.weights, rand.NewPCG(uint64(p.word), uint64(p.first)))
	var x, y float64
	for i := -4096; i < points; i++ {
		x, y = r.rounded[int(choose.Rand())].apply(x, y)
		if i >= 0 {
			plot(p.m.apply(x, y))
		}
	}
}
