package reference

import "github.com/frondlab/frond/ifs"

// A Path names the part w⁻¹_θ(w_σ(G)).
type Path struct{ Theta, Sigma ifs.Word }

// A Replayer repeats in float64 what a device did in float32, for one part of an affine system of
// the plane.
type Replayer struct {
	maps           []matrix
	start, toPixel matrix
}

// NewReplayers composes the map of each of some parts exactly. The starting points of orbits are
// given in the coordinates of frame.
func NewReplayers(system *ifs.System, picture Picture, frame ifs.Map, paths []Path) ([]Replayer, error) {
	r, err := planeOfMaps(system, picture)
	if err != nil {
		return nil, err
	}
	back, _ := r.box.Inverse()
	start := toExact(back.Compose(frame)).rounded()
	var replayers []Replayer
	for _, path := range paths {
		m := toExact(r.pixels.Compose(r.box))
		for _, n := range path.Theta {
			inverse, ok := r.inverses[n]
			if !ok {
				return nil, singular(n)
			}
			m = m.after(inverse)
		}
		replayers = append(replayers, Replayer{r.rounded, start, m.after(r.compose(path.Sigma)).rounded()})
	}
	return replayers, nil
}

// compose returns w_σ. Taking σ in halves keeps the numbers of a deep zoom short for longer.
func (r *Plane) compose(sigma ifs.Word) exact {
	if len(sigma) == 1 {
		return r.maps[sigma[0]]
	}
	half := len(sigma) / 2
	return r.compose(sigma[:half]).after(r.compose(sigma[half:]))
}

// Pixel returns where the choices lead from a starting point.
func (p *Replayer) Pixel(start [2]float64, choices []int) [2]float64 {
	x, y := p.start.apply(start[0], start[1])
	for _, n := range choices {
		x, y = p.maps[n].apply(x, y)
	}
	x, y = p.toPixel.apply(x, y)
	return [2]float64{x, y}
}
