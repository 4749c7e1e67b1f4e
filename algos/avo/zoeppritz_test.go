package avo

import (
	"encoding/csv"
	"math"
	"math/cmplx"
	"os"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"invertty/algos/rock"
	"invertty/internal/testing/fieldtest"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

const degree = math.Pi / 180

var (
	modes = []model.Mode{model.PP, model.PS, model.SP, model.SS}
	// Larsen's two models: the Blackfoot channel, and that of his table 2.2.
	blackfoot = Interface{layer(4200, 2120, 2.58), layer(3800, 2320, 2.48)}
	hard      = Interface{layer(3000, 1500, 2.294), layer(4000, 2000, 2.465)}
)

func layer(vp, vs, rho float64) rock.Layer { return rock.Layer{Vp: vp, Vs: vs, Rho: rho} }

func near(t rapid.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.8g, want %.8g within %g", what, got, want, tolerance)
	}
}

func solid(t *rapid.T, name string) rock.Layer {
	vp := rapid.Float64Range(1600, 6000).Draw(t, name+" vp")
	return layer(vp, vp*rapid.Float64Range(0.2, 0.68).Draw(t, name+" gamma"), rapid.Float64Range(1.7, 3).Draw(t, name+" rho"))
}

func TestExactMatchesAnIndependentImplementation(t *testing.T) {
	file, err := os.Open(fieldtest.Path(t, "reference/zoeppritz.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%d rows, %v", len(records), err)
	}
	for _, record := range records[1:] {
		v := make([]float64, len(record))
		for i := range v {
			if v[i], err = strconv.ParseFloat(record[i], 64); err != nil {
				t.Fatal(err)
			}
		}
		f := Interface{layer(v[0], v[1], v[2]), layer(v[3], v[4], v[5])}
		for i, mode := range modes {
			r := f.Exact(mode, f.Incident(model.PP, v[6]*degree))
			near(t, string(mode)+" real part at "+record[6], real(r), v[7+2*i], 1e-7)
			near(t, string(mode)+" magnitude at "+record[6], cmplx.Abs(r), v[8+2*i], 1e-7)
		}
	}
}

// The transmitted waves follow from the reflected ones, since displacement is
// continuous. Together they must carry away the energy that came in.
func TestEnergyFluxIsConserved(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		f := Interface{solid(t, "upper"), solid(t, "lower")}
		fluid := rapid.IntRange(0, 3).Draw(t, "fluids")
		if fluid&1 != 0 {
			f.Lower.Vs = 0
		}
		if fluid == 3 {
			f.Upper.Vs = 0
		}
		toP, toS := model.PP, model.PS
		if f.Upper.Vs > 0 && rapid.Bool().Draw(t, "shear") {
			toP, toS = model.SP, model.SS
		}
		p := f.Incident(toP, rapid.Float64Range(0, 85).Draw(t, "angle")*degree)
		wave := func(v, rho float64) (sin, cos complex128, flux float64) {
			cos = cmplx.Sqrt(complex(1-p*p*v*v, 0))
			return complex(p*v, 0), cos, rho * v * real(cos)
		}
		sinP1, cosP1, fluxP1 := wave(f.Upper.Vp, f.Upper.Rho)
		sinS1, cosS1, fluxS1 := wave(f.Upper.Vs, f.Upper.Rho)
		sinP2, cosP2, fluxP2 := wave(f.Lower.Vp, f.Lower.Rho)
		sinS2, cosS2, fluxS2 := wave(f.Lower.Vs, f.Lower.Rho)

		x, z, incoming := sinP1, cosP1, fluxP1
		if toP == model.SP {
			x, z, incoming = cosS1, -sinS1, fluxS1
		}
		rp, rs := f.Exact(toP, p), f.Exact(toS, p)
		x, z = x+rp*sinP1+rs*cosS1, z-rp*cosP1+rs*sinS1
		tp := (x*sinS2 + z*cosS2) / (sinP2*sinS2 + cosP2*cosS2)
		ts := (x*cosP2 - z*sinP2) / (sinP2*sinS2 + cosP2*cosS2)
		power := func(a complex128) float64 { return real(a * cmplx.Conj(a)) }
		outgoing := power(rp)*fluxP1 + power(rs)*fluxS1 + power(tp)*fluxP2 + power(ts)*fluxS2
		near(t, "outgoing over incoming flux", outgoing/incoming, 1, 1e-7)
	})
}

func TestSeaFloorMatchesTheLiquidSolidFormula(t *testing.T) {
	f := Interface{layer(1500, 0, 1.03), layer(2500, 1000, 2.1)}
	p := f.Incident(model.PP, 25*degree)
	impedance := func(v, rho float64) float64 { return rho * v / math.Cos(math.Asin(p*v)) }
	sin, cos := math.Sincos(2 * math.Asin(p*1000))
	floor, water := impedance(2500, 2.1)*cos*cos+impedance(1000, 2.1)*sin*sin, impedance(1500, 1.03)
	near(t, "PP", f.Amplitude(model.PP, p), (floor-water)/(floor+water), 1e-12)
	near(t, "PS", cmplx.Abs(f.Exact(model.PS, p)), 0, 0)
}

func TestPastCriticalIsComplexAndNeverNaN(t *testing.T) {
	f := Interface{layer(2000, 1000, 2.1), layer(3000, 1500, 2.3)}
	for angle := 0.0; angle <= 90; angle += 0.1 {
		p := f.Incident(model.PP, angle*degree)
		for _, mode := range modes {
			if r := f.Exact(mode, p); cmplx.IsNaN(r) {
				t.Fatalf("%s at %.1f° is NaN", mode, angle)
			}
		}
		if isComplex := imag(f.Exact(model.PP, p)) != 0; isComplex != (angle > 41.81) && angle < 89 {
			t.Errorf("at %.1f° complex is %v; the critical angle is 41.81°", angle, isComplex)
		}
	}
}

func TestNormalIncidence(t *testing.T) {
	f := Interface{layer(2500, 1200, 2), layer(3000, 1500, 2)}
	near(t, "exact", f.Amplitude(model.PP, 0), 0.0909, 1e-4)
	ln := [3]float64{math.Log(6000.0 / 5000)}
	near(t, "linear in logarithms", StackRow(model.PP, []float64{0}, 0.5).Dot(ln), 0.0912, 1e-4)
	for _, mode := range modes {
		if a := f.Amplitude(mode, f.RayParameter(mode, 5*degree)); a <= 0 {
			t.Errorf("%s has amplitude %g for a rise in both impedances", mode, a)
		}
	}
}

func TestLinearCheckValues(t *testing.T) {
	const gamma = 1800.0 / 3500
	theta := 25 * degree
	phi := math.Asin(gamma * math.Sin(theta))
	for _, c := range []struct {
		mode            model.Mode
		angle           float64
		want            Row
		velocityDensity float64
	}{
		{model.PP, theta, Row{0.60872, -0.18896, -0.01424}, 0.40552},
		{model.PS, theta, Row{0, -0.35306, -0.03995}, -0.39301},
		{model.SP, phi, Row{0, -0.19555, -0.02213}, -0.21769},
		{model.SS, phi, Row{0, -0.33583, -0.06969}, -0.40552},
	} {
		row, _ := Linear(c.mode, c.angle, gamma)
		for k := range row {
			near(t, string(c.mode), row[k], c.want[k], 6e-6)
		}
		near(t, string(c.mode)+" density in the velocity basis", row.In(Velocities, gamma)[2], c.velocityDensity, 1e-5)
	}
	pp, _ := Linear(model.PP, theta, gamma)
	for k, want := range (Row{0.14336, 0.06652, -0.01424}) {
		near(t, "PP in the Lamé basis", pp.In(Lame, gamma)[k], want, 6e-6)
	}
}

func TestLinearIsTheDerivativeOfExactInEveryBasis(t *testing.T) {
	scaled := map[Basis]func(l rock.Layer, s [3]float64) rock.Layer{
		Impedances: func(l rock.Layer, s [3]float64) rock.Layer { return layer(l.Vp*s[0]/s[2], l.Vs*s[1]/s[2], l.Rho*s[2]) },
		Velocities: func(l rock.Layer, s [3]float64) rock.Layer { return layer(l.Vp*s[0], l.Vs*s[1], l.Rho*s[2]) },
		Lame: func(l rock.Layer, s [3]float64) rock.Layer {
			lambda, mu := (l.Vp*l.Vp-2*l.Vs*l.Vs)*s[0], l.Vs*l.Vs*s[1]
			return layer(math.Sqrt(lambda+2*mu)/s[2], math.Sqrt(mu)/s[2], l.Rho*s[2])
		},
	}
	seeded.Check(t, func(t *rapid.T) {
		const h = 1e-5
		l, mode := solid(t, "mean"), rapid.SampledFrom(modes).Draw(t, "mode")
		basis := rapid.SampledFrom([]Basis{Impedances, Velocities, Lame}).Draw(t, "basis")
		gamma, angle := l.Vs/l.Vp, rapid.Float64Range(0, 55).Draw(t, "theta")*degree
		if mode == model.SP || mode == model.SS {
			angle = math.Asin(gamma * math.Sin(angle))
		}
		row, _ := Linear(mode, angle, gamma)
		for k, factor := range row.In(basis, gamma) {
			less, more := [3]float64{1, 1, 1}, [3]float64{1, 1, 1}
			less[k], more[k] = 1-h/2, 1+h/2
			f := Interface{scaled[basis](l, less), scaled[basis](l, more)}
			near(t, "factor", factor, real(f.Exact(mode, f.RayParameter(mode, angle)))/h, 1e-4)
		}
	})
}

func TestMeanAngleUndoesRayParameter(t *testing.T) {
	for _, mode := range modes {
		near(t, string(mode), hard.MeanAngle(mode, hard.RayParameter(mode, 0.4)), 0.4, 1e-12)
	}
	if p := hard.RayParameter(model.PP, 75*degree); !math.IsNaN(p) {
		t.Errorf("no ray has a mean angle of 75° here, yet p = %g", p)
	}
}
