//go:build !purego

package cpu

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out ../game_amd64.s

//go:noescape
func playAVX2(p *player, places []uint32)

//go:noescape
func playAVX512(p *player, places []uint32)

func vectorVariants() (found []variant) {
	if cpu.X86.HasAVX512F {
		found = append(found, variant{"avx512", playAVX512})
	}
	if cpu.X86.HasAVX2 {
		found = append(found, variant{"avx2", playAVX2})
	}
	return found
}
