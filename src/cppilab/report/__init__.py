"""Tables, figures and their HTML and LaTeX rendering."""
