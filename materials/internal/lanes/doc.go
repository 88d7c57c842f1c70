// Package lanes returns four points to their yield surfaces at once, each in a lane of the AVX2 registers.
//
// It takes only the usual case, in which Halley's method converges without a bracket, and declines any
// other. The method and its names are those of package materials, whose plain Go takes every case.
package lanes

//go:generate go run -tags avo ./generate -out return_amd64.s
