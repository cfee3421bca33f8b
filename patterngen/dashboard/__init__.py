"""The Streamlit side: workspaces, background jobs, and the parts that pages are made of."""
