package dense

import "golang.org/x/sys/cpu"

const (
	vectorName = "avx2"
	onAMD64    = true
)

// Best is the fastest implementation that this processor runs. Setting GODEBUG
// to cpu.avx512f=off or cpu.avx2=off steps it down.
func Best() Kernels {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return PlainGo
	case cpu.X86.HasAVX512F:
		return AVX512
	}
	return Vector
}

//go:noescape
func setProductAVX512(c, a, b *float64, k int)

//go:noescape
func subtractProductAVX512(c, a, b *float64, k int)

//go:noescape
func subtractThreeProductsAVX512(c0, c1, c2, a0, a1, a2, b *float64, k int)

//go:noescape
func applyThreeAVX512(c, a0, a1, a2, b *float64, k int)

//go:noescape
func quadDistortionVector(q *Quad, u *float64, domains *QuadDomains) float32

//go:noescape
func quadDriftVector(q *Quad, u *float64, domains *QuadDomains, anchor *Gradients) (distortion, drift float32)

//go:noescape
func brickDistortionVector(b *Brick, moves *Moves, domains *BrickDomains) float32

//go:noescape
func substituteBackVector(y, factor *float64, length, pivots, width, boundary int)
