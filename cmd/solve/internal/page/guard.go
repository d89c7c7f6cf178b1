package page

import (
	"crypto/subtle"
	"net/http"
	"strings"
)

// pagePolicy lets the page load its own files and nothing else, and turn no text into markup.
const pagePolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; frame-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// reportPolicy lets the report run its inline script, but in an origin of its own and with no way to make a request.
func (s *Server) reportPolicy() string {
	return "sandbox allow-scripts allow-modals allow-downloads; default-src 'none'; script-src 'unsafe-inline'; " +
		"style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors " + s.origin()
}

// guard refuses a request that is not the page's own, and passes on the others without the secret.
// The Host shuts out a site whose name leads to this machine, and the Origin any other site.
func (s *Server) guard(next http.Handler) http.Handler {
	inner := http.StripPrefix("/"+s.secret, next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", pagePolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")

		secret, _, hasSlash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		knowsSecret := subtle.ConstantTimeCompare([]byte(secret), []byte(s.secret)) == 1
		origins := r.Header.Values("Origin")
		ownOrigin := len(origins) == 0 || len(origins) == 1 && origins[0] == s.origin()
		switch {
		case !knowsSecret || !ownOrigin || r.Host != s.host():
			http.Error(w, "This is not the address of the page. Use the whole of the one that the program printed when it started.",
				http.StatusForbidden)
		case !hasSlash:
			http.Redirect(w, r, s.Address(), http.StatusFound)
		default:
			inner.ServeHTTP(w, r)
		}
	})
}
