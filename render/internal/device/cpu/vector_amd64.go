//go:build !purego

package cpu

import (
	"golang.org/x/sys/cpu"

	"github.com/frondlab/frond/render/internal/device"
)

//go:generate go run -C asm . -out ../splat_amd64.s

//go:noescape
func projectAVX2(p *projection, count int)

//go:noescape
func projectFlatAVX512(p *projection, count int)

// projectAVX512 has a loop of its own only for flat density, where projecting is half the work.
func projectAVX512(p *projection, count int) {
	if p.deep || p.ink {
		projectAVX2(p, count)
		return
	}
	projectFlatAVX512(p, count)
}

//go:noescape
func tintAVX2(patch [][4]uint32, places, shades []uint32, palette *[device.Shades][4]uint32)

func vectorVariants() []variant {
	if !cpu.X86.HasAVX2 {
		return nil
	}
	narrow := variant{"avx2", projectAVX2, tintAVX2}
	if !cpu.X86.HasAVX512F {
		return []variant{narrow}
	}
	return []variant{{"avx512", projectAVX512, tintAVX2}, narrow}
}
