package device

import "math/bits"

// An Order is how a cloud's points are chosen.
type Order uint32

const (
	// Stratified points share out the addresses evenly. Any aligned block of 2^j of them holds
	// each part of the node in its due proportion.
	Stratified Order = iota
	// Random points have independent addresses.
	Random
	// Orbits are runs of the plain chaos game, on a node that is made only of itself. Each
	// begins at a random point, and has at most OrbitLength.
	Orbits
	// Ruler has the point (i, 0, 0, …) at index i. A piece of it is a straight stroke.
	Ruler
)

const (
	// OrbitLength is the most points in one orbit.
	OrbitLength = 128
	// MaxLead is the most edges that a cloud's addresses have in common.
	MaxLead = 4
	// Lost stands for u and v, with the other coordinates 0, where a formula has no value. It is
	// far outside any box.
	Lost = 1e18
)

// A Cloud is points of one node of a game.
type Cloud struct {
	// First is the index of its first point in the sowing.
	First, Count uint32
	Order        Order
	Node, Seed   uint32

	// The rest is only for formulas. Each point is taken through the edges of Lead from last to
	// first, then through After if there is one, and then through Frame, the rows of [A t], which
	// gives u and v.
	//
	// Where a map gives no value under 1e30, the point stays where it was. It is Lost if that
	// was the last map, or one of Lead.
	Lead  []uint32
	After func(p [2]float64) [2]float64
	Frame [6]float64
}

// A Sowing is clouds that lie in one buffer. It does not change once a device has seen it.
type Sowing struct {
	Game   *Game
	Clouds []Cloud
	// Size is the length of the buffer, in points.
	Size int
}

// Add appends a cloud, and returns its First.
func (s *Sowing) Add(c Cloud) uint32 {
	// A vector kernel reads whole vectors, and so may read past a cloud's end.
	const vector = 16
	c.First = uint32(s.Size)
	s.Clouds = append(s.Clouds, c)
	s.Size += (int(c.Count) + 2*vector - 1) / vector * vector
	return c.First
}

// Lanes is the number of addresses that a cloud is sown from. Step t of the orbit of lane l is
// point t·Lanes + l, if there are so many. In other orders a lane has just one point.
func (c *Cloud) Lanes() uint32 {
	if c.Order == Orbits {
		return (c.Count + OrbitLength - 1) / OrbitLength
	}
	return c.Count
}

// A Stream is a lane's own random numbers. Its twin is in shaders/chance.glsl.
type Stream struct{ state, increment uint32 }

func scramble(x uint32) uint32 {
	x = (x ^ x>>16) * 0x85ebca6b
	x = (x ^ x>>13) * 0xc2b2ae35
	return x ^ x>>16
}

// Next returns a word whose high bits are the most random.
func (s *Stream) Next() uint32 {
	s.state = s.state*0x915f77f5 + s.increment
	return s.state
}

// stratum returns the lane's bits reversed, with Owen's scrambling: each bit is flipped by a hash
// of those above it. The hash is that of Laine and Karras, with Burley's constants.
func stratum(lane, seed uint32) uint32 {
	x := lane + seed
	x ^= x * 0x6c50b47c
	x ^= x * 0xb82f1e52
	x ^= x * 0xc7afe638
	x ^= x * 0x8d22f6e6
	return bits.Reverse32(x)
}

// An Address is where a lane's first point lies: it is a start, taken through the edges from last
// to first.
type Address struct {
	Edges  [MaxSteps]uint32
	Length int
	// Start counts points of Game.Starts.
	Start uint32
}

// Decode reads a lane's address off its fraction, outermost map first. It returns the stream with
// which an orbit goes on. Its twin is in shaders/sow.glsl.
func (g *Game) Decode(c *Cloud, lane uint32, a *Address) Stream {
	state := scramble(c.Seed + lane*0x9e3779b9)
	stream := Stream{state, scramble(^c.Seed^state) | 1}
	fraction := stream.Next()
	if c.Order == Stratified {
		fraction = stratum(lane, c.Seed)
	}
	node, length := c.Node, 0
	for spent := uint32(0); spent < g.Budget && length < MaxSteps; length++ {
		chosen := g.Choose(node, fraction)
		edge := &g.Edges[chosen]
		a.Edges[length] = chosen
		fraction = edge.Rest(fraction, stream.Next())
		node = edge.Source
		spent += edge.Cost
	}
	a.Length = length
	a.Start = node<<g.StartBits | fraction>>(32-g.StartBits)
	return stream
}
