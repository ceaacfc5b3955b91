"""Projects."""

import streamlit as st

from pages.parts import shell


def render() -> None:
    st.info("This screen is not built yet.")


if __name__ == "__main__":
    shell.main()
