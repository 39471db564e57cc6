package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// projectWide writes projectFlatAVX512, which is projectAVX2 for flat density alone.
func (p *projector) projectWide() {
	build.TEXT("projectFlatAVX512", 0, "func(p *byte, count int)")
	p.vector = build.ZMM
	p.loadRegisters()
	// There are registers enough for the constants.
	for axis := range 2 {
		p.low[axis] = p.broadcast(p.field(atLow + 4*axis))
		p.high[axis] = p.broadcast(p.field(atHigh + 4*axis))
	}
	p.stride = p.broadcast(p.field(atStride))
	p.outside = p.broadcast(p.field(atOutside))
	// One sum stands for the shifts of both axes.
	shift := p.broadcast(p.field(atShift + 4))
	build.VPMULLD(p.stride, shift, shift)
	build.VPADDD(p.broadcast(p.field(atShift)), shift, shift)

	loop := func(name string, sums func() []reg.VecVirtual) {
		build.Label(name)
		places := p.plotWide(sums(), shift)
		build.VMOVUPS(places, p.field(atPlaces).Idx(p.at, 1))
		p.repeat(name, places)
	}
	build.CMPQ(p.width, operand.U8(2))
	build.JNE(operand.LabelRef("flat"))
	loop("plane", p.planeSums())
	loop("flat", func() []reg.VecVirtual { return p.sums(flatRows) })
}

// plotWide is plot for flat density, with a mask register for the points that are seen.
func (p *projector) plotWide(sums []reg.VecVirtual, shift reg.VecVirtual) (places reg.VecVirtual) {
	x, y := sums[rowX], sums[rowY]
	seen := build.K()
	build.VCMPPS(notLess, p.low[0], x, seen)
	build.VCMPPS(less, p.high[0], x, seen, seen)
	build.VCMPPS(notLess, p.low[1], y, seen, seen)
	build.VCMPPS(less, p.high[1], y, seen, seen)
	build.VCVTTPS2DQ(x, x)
	build.VCVTTPS2DQ(y, y)
	build.VPMULLD(p.stride, y, y)
	build.VPADDD(shift, x, x)
	places = p.vector()
	build.VMOVUPS(p.outside, places)
	build.VPADDD(x, y, seen, places)
	return places
}
