package bayes

// A matrix3 is a 3 by 3 matrix, by row.
type matrix3 [3][3]float64

func (a matrix3) mul(b matrix3) (c matrix3) {
	for i := range 3 {
		for j := range 3 {
			c[i][j] = a[i][0]*b[0][j] + a[i][1]*b[1][j] + a[i][2]*b[2][j]
		}
	}
	return c
}

func (a matrix3) transpose() (t matrix3) {
	for i := range 3 {
		for j := range 3 {
			t[i][j] = a[j][i]
		}
	}
	return t
}

func (a matrix3) determinant() float64 {
	return a[0][0]*(a[1][1]*a[2][2]-a[1][2]*a[2][1]) -
		a[0][1]*(a[1][0]*a[2][2]-a[1][2]*a[2][0]) +
		a[0][2]*(a[1][0]*a[2][1]-a[1][1]*a[2][0])
}

func (a matrix3) inverse() (b matrix3) {
	scale := 1 / a.determinant()
	for i := range 3 {
		for j := range 3 {
			i1, i2, j1, j2 := (i+1)%3, (i+2)%3, (j+1)%3, (j+2)%3
			b[j][i] = (a[i1][j1]*a[i2][j2] - a[i1][j2]*a[i2][j1]) * scale
		}
	}
	return b
}

// left returns the row vector v times the matrix.
func (a matrix3) left(v [3]float64) (w [3]float64) {
	for j := range 3 {
		w[j] = v[0]*a[0][j] + v[1]*a[1][j] + v[2]*a[2][j]
	}
	return w
}

func dot3(a, b [3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
