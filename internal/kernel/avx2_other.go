//go:build !amd64

package kernel

// These let the package compile. As useAVX2 is false, none is ever called.

func panels32AVX2(dst, src, weights *float32, panels *int32, n, mode int)                          {}
func panels32AVX512(dst, src, weights *float32, panels *int32, n, mode int)                        {}
func panels64AVX2(dst, src, weights *float64, panels *int32, n, mode int)                          {}
func panels64AVX512(dst, src, weights *float64, panels *int32, n, mode int)                        {}
func transposeTiles(dst *float32, dstStride, dstStep int, src *float32, srcStride, srcStep, n int) {}
func widenAVX2(dst []float64, src []float32)                                                       {}
func narrowAVX2(dst []float32, src []float64)                                                      {}
func scaleAVX2(dst []float32, a float32, x []float32)                                              {}
func axpyAVX2(dst []float32, a float32, x, y []float32)                                            {}
func mulAddAVX2(dst, x, y, z []float32)                                                            {}
func clampAVX2(dst, x []float32, low, high float32)                                                {}
func mulAVX2(dst, x, y []float32)                                                                  {}
func expAVX2(dst, x []float32)                                                                     {}
func logAVX2(dst, x []float32)                                                                     {}
func skipFinite(x []float32) int                                                                   { return 0 }
func dotAVX2(sums *[8]float64, x, y []float32)                                                     {}
func decodeIEEEAVX2(dst []float32, x []byte, order *[16]byte)                                      {}
func decodeInt32AVX2(dst []float32, x []byte, order *[16]byte)                                     {}
func decodeIBMAVX2(dst []float32, x []byte, order *[16]byte)                                       {}
func encodeIEEEAVX2(dst []byte, x []float32, order *[16]byte)                                      {}
func followAVX2(dst, own, other []float32, mixes *float32)                                         {}
func matchAVX2(sums, x, other []float32, lags []int32, stride int)                                 {}
func capAVX2(dst []float32, length float32, x []float32)                                           {}
func dot64AVX2(x, y []float64) float64                                                             { return 0 }
func addScaled64AVX2(dst []float64, a float64, x []float64)                                        {}
