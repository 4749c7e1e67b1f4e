package prepare

import (
	"context"
	"errors"
	"testing"

	"invertty/sessions"
)

func TestAWaiterTakesOverACancelledBuild(t *testing.T) {
	p := New(sessions.New("."), nil)
	ctx, cancel := context.WithCancel(t.Context())
	started, first := make(chan struct{}), make(chan error)
	go func() {
		_, err := remember(ctx, p, "stage", "key", func() (*Findings, error) {
			close(started)
			<-ctx.Done()
			return nil, ctx.Err()
		})
		first <- err
	}()
	<-started
	go cancel()
	builds := 0
	for range 2 {
		got, err := remember(t.Context(), p, "stage", "key", func() (*Findings, error) {
			builds++
			return &Findings{}, nil
		})
		if err != nil || got.key != "key" {
			t.Fatal(got, err)
		}
	}
	if err := <-first; !errors.Is(err, context.Canceled) || builds != 1 {
		t.Errorf("the first caller got %v, and the second built %d times", err, builds)
	}
}
