package cpu

import (
	"context"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/parallel"
)

// This file is the twin of shaders/sow.glsl. With matrices it rounds exactly as that does.

// abreast is how many lanes advance together. None waits for another, so the processor overlaps them.
const abreast = 64

// Sow returns a sowing's points as Device.Sown does, in the memory of points if that is enough.
func Sow(ctx context.Context, s *device.Sowing, points []float32) ([]float32, error) {
	type task struct {
		cloud    *device.Cloud
		from, to uint32
	}
	var tasks []task
	for i := range s.Clouds {
		c := &s.Clouds[i]
		step := uint32(8 * abreast)
		if c.Order == device.Orbits {
			step = 2 * abreast
		}
		for from := uint32(0); from < c.Lanes(); from += step {
			tasks = append(tasks, task{c, from, min(from+step, c.Lanes())})
		}
	}
	length := s.Size * s.Game.Width()
	points = slices.Grow(points[:0], length)[:length]
	parallel.Each(len(tasks), func(i int) {
		t := tasks[i]
		sower := sower{Game: s.Game, cloud: t.cloud, points: points, size: s.Size}
		for from := t.from; from < t.to && ctx.Err() == nil; from += abreast {
			sower.sow(from, min(from+abreast, t.to))
		}
	})
	return points, ctx.Err()
}

// A sower writes one cloud.
type sower struct {
	*device.Game
	cloud  *device.Cloud
	points []float32
	size   int
}

func (s *sower) sow(from, to uint32) {
	switch {
	case s.cloud.Order == device.Ruler:
		for i := from; i < to; i++ {
			point := [device.MaxDim]float32{float32(i)}
			s.store(i, point[:s.Width()])
		}
	case s.Formulas != nil:
		for lane := from; lane < to; lane++ {
			s.sowFormulas(lane)
		}
	case s.Dim == 2:
		s.sowPlane(from, to)
	default:
		for lane := from; lane < to; lane++ {
			s.sowMatrices(lane)
		}
	}
}

func (s *sower) store(index uint32, point []float32) {
	for k, v := range point {
		s.points[k*s.size+int(s.cloud.First+index)] = v
	}
}

// dot applies one row. Converting each product forbids a fused multiply-add.
func dot(row, point []float32) float32 {
	sum := row[len(point)]
	for k, v := range point {
		sum += float32(row[k] * v)
	}
	return sum
}

func (s *sower) sowMatrices(lane uint32) {
	var address device.Address
	stream := s.Decode(s.cloud, lane, &address)
	var buffers [2][device.MaxDim]float32
	point, next := buffers[0][:s.Dim], buffers[1][:s.Dim]
	follow := func(edge uint32) {
		rows := s.Matrices[int(edge)*s.Dim*(s.Dim+1):]
		for k := range next {
			next[k] = dot(rows[k*(s.Dim+1):], point)
		}
		point, next = next, point
	}
	for k := range point {
		point[k] = float32(s.Starts[int(address.Start)*s.Dim+k])
	}
	for i := address.Length - 1; i >= 0; i-- {
		follow(address.Edges[i])
	}
	s.store(lane, point)
	for index := lane + s.cloud.Lanes(); index < s.cloud.Count; index += s.cloud.Lanes() {
		follow(s.Choose(s.cloud.Node, stream.Next()))
		s.store(index, point)
	}
}

// sowPlane is sowMatrices for a state of two numbers, and for several lanes at once.
func (s *sower) sowPlane(from, to uint32) {
	follow := func(edge uint32, x, y float32) (float32, float32) {
		m := (*[6]float32)(s.Matrices[6*edge:])
		return m[2] + float32(m[0]*x) + float32(m[1]*y), m[5] + float32(m[3]*x) + float32(m[4]*y)
	}
	xs := s.points[s.cloud.First:][:s.cloud.Count]
	ys := s.points[s.size+int(s.cloud.First):][:s.cloud.Count]
	var streams [abreast]device.Stream
	var address device.Address
	for lane := from; lane < to; lane++ {
		streams[lane-from] = s.Decode(s.cloud, lane, &address)
		x, y := float32(s.Starts[2*address.Start]), float32(s.Starts[2*address.Start+1])
		for i := address.Length - 1; i >= 0; i-- {
			x, y = follow(address.Edges[i], x, y)
		}
		xs[lane], ys[lane] = x, y
	}
	lanes, node := s.cloud.Lanes(), s.cloud.Node
	for first := from + lanes; first < s.cloud.Count; first += lanes {
		for i := range min(to-from, s.cloud.Count-first) {
			at := first + i
			xs[at], ys[at] = follow(s.Choose(node, streams[i].Next()), xs[at-lanes], ys[at-lanes])
		}
	}
}

func (s *sower) sowFormulas(lane uint32) {
	var address device.Address
	stream := s.Decode(s.cloud, lane, &address)
	point, defined := [2]float64(s.Starts[2*address.Start:]), true
	for i := address.Length - 1; i >= 0; i-- {
		point, defined = s.apply(address.Edges[i], point)
	}
	s.storeCurved(lane, point, defined)
	for index := lane + s.cloud.Lanes(); index < s.cloud.Count; index += s.cloud.Lanes() {
		point, defined = s.apply(s.Choose(s.cloud.Node, stream.Next()), point)
		s.storeCurved(index, point, defined)
	}
}

// apply leaves a point where it is if the edge's formula has no value there.
func (s *sower) apply(edge uint32, p [2]float64) (q [2]float64, defined bool) {
	s.Formulas[s.Edges[edge].Formula].At(p[:], q[:])
	if !hasValue(q) {
		return p, false
	}
	return q, true
}

func hasValue(p [2]float64) bool { return math.Abs(p[0])+math.Abs(p[1]) < 1e30 }

func (s *sower) storeCurved(index uint32, p [2]float64, defined bool) {
	for i := len(s.cloud.Lead) - 1; i >= 0 && defined; i-- {
		p, defined = s.apply(s.cloud.Lead[i], p)
	}
	if defined && s.cloud.After != nil {
		p = s.cloud.After(p)
	}
	f := &s.cloud.Frame
	u, v := f[2]+f[0]*p[0]+f[1]*p[1], f[5]+f[3]*p[0]+f[4]*p[1]
	if !defined || !(math.Abs(u)+math.Abs(v) < device.Lost) {
		s.store(index, []float32{device.Lost, device.Lost, 0, 0, 0})
		return
	}
	s.store(index, []float32{float32(u), float32(v), float32(2*u*u - 1), float32(u * v), float32(2*v*v - 1)})
}
