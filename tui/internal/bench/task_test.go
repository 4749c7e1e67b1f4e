package bench

import (
	"context"
	"errors"
	"testing"

	"invertty/sessions"
	"invertty/sessions/prepare"
)

func TestANewerEditCancelsOlderWorkAndDropsItsResult(t *testing.T) {
	b := New(t.Context(), sessions.New("."), "")
	var task Task[struct{}, string]
	var cancelled []bool
	get := func() State[string] {
		return task.Get(b, struct{}{}, func(ctx context.Context, p *prepare.Project) (string, error) {
			cancelled = append(cancelled, ctx.Err() != nil)
			return p.Session().Wavelet.Kind, nil
		})
	}
	for _, kind := range []string{"ricker", "ormsby"} {
		if err := b.Set("wavelet.kind", kind); err != nil {
			t.Fatal(err)
		}
		get()
	}
	// The older work is the last to finish.
	commands := b.Commands()
	commands[1]().(Finished)()
	commands[0]().(Finished)()
	if state := get(); state.Value != "ormsby" || !state.Fresh() || b.Busy() || cancelled[0] || !cancelled[1] {
		t.Errorf("got %+v; cancelled, the newer first: %v", state, cancelled)
	}
}

func TestAPanicInTheBackgroundBecomesAnError(t *testing.T) {
	b := New(t.Context(), sessions.New("."), "")
	var got error
	Go(b, func(context.Context) (int, error) { panic("boom") }, func(_ int, err error) { got = err })
	b.Commands()[0]().(Finished)()
	if !errors.Is(got, ErrFault) || b.Fault[:4] != "boom" {
		t.Errorf("got %v and %q", got, b.Fault)
	}
}
