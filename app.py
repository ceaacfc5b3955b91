"""The dashboard: `streamlit run app.py`, or `kerbline`."""

from pages.widgets.shell import navigation

if __name__ == "__main__":
    navigation.main()
