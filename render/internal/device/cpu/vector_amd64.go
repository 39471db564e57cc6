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
func tintAVX2(patch [][4]uint32, places, shades []uint32, palette *[device.Shades][4]uint32)

func vectorVariants() []variant {
	if !cpu.X86.HasAVX2 {
		return nil
	}
	return []variant{{"avx2", projectAVX2, tintAVX2}}
}
