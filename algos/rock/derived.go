package rock

import "invertty/internal/kernel"

// A Quantity is an elastic property that follows from ln Zp, ln Zs and ln ρ.
type Quantity struct {
	Name, Unit string

	// The quantity is Zp^powers[0] · Zs^powers[1] · ρ^powers[2], changed by finish.
	powers [3]float32
	finish func(product, lnZs []float32)
}

// Quantities returns zp, zs, rho, vp, vs, vpvs, poisson, lambda-rho and mu-rho.
func Quantities() []Quantity {
	return []Quantity{
		{"zp", "m/s·g/cm³", [3]float32{1, 0, 0}, nil},
		{"zs", "m/s·g/cm³", [3]float32{0, 1, 0}, nil},
		{"rho", "g/cm³", [3]float32{0, 0, 1}, nil},
		{"vp", "m/s", [3]float32{1, 0, -1}, nil},
		{"vs", "m/s", [3]float32{0, 1, -1}, nil},
		{"vpvs", "", [3]float32{1, -1, 0}, nil},
		{"poisson", "", [3]float32{2, -2, 0}, poisson},
		{"lambda-rho", "GPa·g/cm³", [3]float32{2, 0, 0}, lambdaRho},
		{"mu-rho", "GPa·g/cm³", [3]float32{0, 2, 0}, func(zs2, _ []float32) { kernel.Scale(zs2, gigapascal, zs2) }},
	}
}

// QuantityNamed returns one of Quantities, and whether there is one.
func QuantityNamed(name string) (Quantity, bool) {
	for _, q := range Quantities() {
		if q.Name == name {
			return q, true
		}
	}
	return Quantity{}, false
}

// Fill computes the quantity at each sample of dst. It reads only the
// logarithms that the quantity depends on, so the others may be nil.
func (q Quantity) Fill(dst []float32, ln [3][]float32) {
	clear(dst)
	for p, power := range q.powers {
		if power != 0 {
			kernel.Axpy(dst, power, ln[p], dst)
		}
	}
	kernel.Exp(dst, dst)
	if q.finish != nil {
		q.finish(dst, ln[1])
	}
}

// At returns the quantity for one ln Zp, ln Zs and ln ρ, to single precision.
func (q Quantity) At(ln [3]float64) float64 {
	var value [1]float32
	q.Fill(value[:], [3][]float32{{float32(ln[0])}, {float32(ln[1])}, {float32(ln[2])}})
	return float64(value[0])
}

// poisson takes (Vp/Vs)². It stops at −1, the least that a solid can have,
// short of the formula's pole at Vp = Vs.
func poisson(ratio2, _ []float32) {
	for i, square := range ratio2 {
		ratio2[i] = 0.5 - 0.5/(max(square, 4.0/3)-1)
	}
}

func lambdaRho(zp2, lnZs []float32) {
	var buffer [256]float32
	for from := 0; from < len(zp2); from += len(buffer) {
		part := zp2[from:min(len(zp2), from+len(buffer))]
		zs2 := buffer[:len(part)]
		kernel.Scale(zs2, 2, lnZs[from:])
		kernel.Exp(zs2, zs2)
		kernel.Axpy(part, -2, zs2, part)
	}
	kernel.Scale(zp2, gigapascal, zp2)
}
