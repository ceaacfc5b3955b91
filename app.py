"""The dashboard: `streamlit run app.py`, or `kerbline`."""

from pages.parts import shell

if __name__ == "__main__":
    shell.main()
