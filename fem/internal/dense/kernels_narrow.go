//go:build !amd64

package dense

const onAMD64 = false

// These let the dispatch compile without the kernels that only amd64 has.
var (
	quadDistortionVector  func(*Quad, *float64, *QuadDomains) float32
	quadDriftVector       func(*Quad, *float64, *QuadDomains, *Gradients) (_, _ float32)
	brickDistortionVector func(*Brick, *Moves, *BrickDomains) float32

	substituteBackVector func(_, _ *float64, _, _, _, _ int)

	setProductAVX512, subtractProductAVX512 func(_, _, _ *float64, _ int)

	applyThreeAVX512            func(_, _, _, _, _ *float64, _ int)
	subtractThreeProductsAVX512 func(_, _, _, _, _, _, _ *float64, _ int)
)
